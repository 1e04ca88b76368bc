/** The axes along which a picture's edges join, so that it tiles. */
export interface Wrap {
  x: boolean;
  y: boolean;
}

/** Brings a coordinate inside a side whose edges join. Unlike `%`, never negative. */
export function wrap(coordinate: number, side: number): number {
  return coordinate >= 0 && coordinate < side ? coordinate : coordinate - side * Math.floor(coordinate / side);
}

/** Edge addressing for a whole coordinate: it wraps, or else it mirrors with the edge pixel repeated (-1 gives 0). */
export function fold(coordinate: number, side: number, wraps: boolean): number {
  const phase = wrap(coordinate, wraps ? side : 2 * side);
  return phase < side ? phase : 2 * side - 1 - phase;
}
