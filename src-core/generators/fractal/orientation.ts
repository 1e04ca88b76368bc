/** One of a square's eight symmetries: mirrored left to right if 4 is set, then 0 to 3 quarter turns anticlockwise. */
export type Orientation = number;

export const UPRIGHT = 0;
export const TURN_LEFT = 1;
export const TURN_RIGHT = 3;
export const MIRROR = 4;

/** First `inner`, then `outer`. A mirror reverses the turns that came before it. */
export function compose(outer: Orientation, inner: Orientation): Orientation {
  return ((outer + (outer & MIRROR ? -inner : inner)) & 3) | ((outer ^ inner) & MIRROR);
}

/** Where a cell of a tile lands. Rows count from the bottom. */
export function orient(orientation: Orientation, base: number, column: number, row: number): [number, number] {
  if (orientation & MIRROR) column = base - 1 - column;
  for (let turn = 0; turn < (orientation & 3); turn++) [column, row] = [base - 1 - row, column];
  return [column, row];
}

const MARKS: Record<string, Orientation> = { '+': TURN_LEFT, '-': TURN_RIGHT, "'": MIRROR };

/** The marks after a symbol apply from left to right. */
export function readMarks(marks: string): Orientation {
  return [...marks].reduce((inner, mark) => compose(MARKS[mark], inner), UPRIGHT);
}

export function writeMarks(orientation: Orientation): string {
  return (orientation & MIRROR ? "'" : '') + ['', '+', '++', '-'][orientation & 3];
}
