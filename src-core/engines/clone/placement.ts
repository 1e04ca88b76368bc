// Where each pixel of a hole copies from. A source that lies in the hole stands for what will be copied there, so the
// step is taken again until it leads out. One repeat of a pattern then fills a hole of any width.
import { MAX_REPEATS } from '../../image/copy-from';
import type { Mask } from '../../image/mask';
import type { Box, Point } from '../../numeric/box';
import { compose, project, type Matrix3 } from '../../numeric/matrix3';
import type { Bend } from './bend';

export interface Placement {
  /** An affine map from the result to the source. */
  transform: Matrix3;
  /** Moves a point before each use of `transform`. */
  bend?: Bend;
  /** What to step over. Without it, the step is taken once. */
  hole?: Mask;
}

/** Pixels that share one affine map. */
export interface Piece {
  transform: Matrix3;
  /** There is a seam between pieces that took different numbers of steps, and no other. */
  steps: number;
  /** For the caller to set. */
  label?: number;
}

/** A bent source is resampled, which reads this many pixels to each side. */
const FILTER_REACH = 3;
/** A bent copy is affine in square cells of at least this side, and about so many of them at most. */
const MIN_CELL = 4;
const MAX_CELLS = 12_000;

export function isWholeShift({ transform: m, bend }: Placement): boolean {
  return !bend && m.every((value, k) => (k === 2 || k === 5 ? Number.isInteger(value) : value === Number(k % 4 === 0)));
}

export function stepFrom({ transform, bend }: Placement, point: Point): Point {
  const { x, y } = bend ? bend.move(point) : point;
  return project(transform, x, y);
}

/** Whether a source lies in the hole, or so near that resampling would read it. */
export function needsAnotherStep({ hole, bend }: Placement, { x, y }: Point): boolean {
  if (!hole) return false;
  if (!bend) return isMarked(hole, x, y);
  for (let dy = -FILTER_REACH; dy <= FILTER_REACH; dy += FILTER_REACH) {
    for (let dx = -FILTER_REACH; dx <= FILTER_REACH; dx += FILTER_REACH)
      if (isMarked(hole, x + dx, y + dy)) return true;
  }
  return false;
}

function isMarked({ samples, width, height }: Mask, x: number, y: number): boolean {
  return x >= 0 && y >= 0 && x < width && y < height && samples[Math.floor(y) * width + Math.floor(x)] !== 0;
}

/** The affine maps that one step and more come to near a point. They are made as they are asked for. */
export function stepsNear(placement: Placement, { x, y }: Point): (steps: number) => Piece {
  const pieces: Piece[] = [];
  let [at, right, below] = [
    { x, y },
    { x: x + 1, y },
    { x, y: y + 1 },
  ];
  const next = (): Matrix3 => {
    if (!placement.bend) return compose(placement.transform, ...pieces.slice(-1).map(({ transform }) => transform));
    [at, right, below] = [at, right, below].map((point) => stepFrom(placement, point));
    const [a, b, c, d] = [right.x - at.x, below.x - at.x, right.y - at.y, below.y - at.y];
    return [a, b, at.x - a * x - b * y, c, d, at.y - c * x - d * y, 0, 0, 1];
  };
  return (steps) => {
    while (pieces.length < steps) pieces.push({ transform: next(), steps: pieces.length + 1 });
    return pieces[steps - 1];
  };
}

/**
 * Gives the piece of each pixel of a box, which must be visited row by row, and how many labels those may need. Where
 * no number of steps leads out of the hole, it is that of one step.
 */
export function piecesIn(placement: Placement, box: Box): { pieceAt(x: number, y: number): Piece; labels: number } {
  const side = placement.bend
    ? Math.max(MIN_CELL, Math.ceil(Math.sqrt((box.width * box.height) / MAX_CELLS)))
    : Math.max(box.width, box.height);
  const cellCount = Math.ceil(box.width / side) * Math.ceil(box.height / side);
  let cells: ReturnType<typeof stepsNear>[] = [];
  let cellsRow = 0;
  function pieceAt(x: number, y: number): Piece {
    const column = Math.floor((x - box.x) / side);
    const row = Math.floor((y - box.y) / side);
    if (row !== cellsRow) [cells, cellsRow] = [[], row];
    cells[column] ??= stepsNear(placement, { x: box.x + (column + 0.5) * side, y: box.y + (row + 0.5) * side });
    for (let steps = 1; placement.hole && steps <= MAX_REPEATS; steps++) {
      const piece = cells[column](steps);
      if (!needsAnotherStep(placement, project(piece.transform, x + 0.5, y + 0.5))) return piece;
    }
    return cells[column](1);
  }
  return { pieceAt, labels: Math.min(2 ** 16, 1 + MAX_REPEATS + 3 * cellCount) };
}
