/** The axes along which a picture's edges join, so that it tiles. */
export interface Wrap {
  x: boolean;
  y: boolean;
}

/** Brings a coordinate inside a side whose edges join. Unlike `%`, never negative. */
export function wrap(coordinate: number, side: number): number {
  return coordinate >= 0 && coordinate < side ? coordinate : coordinate - side * Math.floor(coordinate / side);
}

/** Brings a whole coordinate inside a side that wraps, or else has a mirror on the outer edge of its last cell. */
export function fold(coordinate: number, side: number, wraps: boolean): number {
  const phase = wrap(coordinate, wraps ? side : 2 * side);
  return phase < side ? phase : 2 * side - 1 - phase;
}
