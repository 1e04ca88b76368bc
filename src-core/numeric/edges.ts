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

/** Edge addressing for a whole coordinate: it wraps, or else it is clamped. */
export function wrapOrClamp(coordinate: number, side: number, wraps: boolean): number {
  if (coordinate >= 0 && coordinate < side) return coordinate;
  return wraps ? wrap(coordinate, side) : clampToEdge(coordinate, side);
}

/** The nearest pixel that is inside the side. */
export function clampToEdge(coordinate: number, side: number): number {
  return Math.min(side - 1, Math.max(0, coordinate));
}

/** Mirrors a continuous position, for which the edges are at 0 and `side`. */
export function mirrorPosition(position: number, side: number): number {
  return position >= 0 && position <= side ? position : side - Math.abs((Math.abs(position) % (2 * side)) - side);
}

/** An edge mode: brings a whole coordinate that is beyond an edge back inside. */
export type Edge = (coordinate: number, side: number) => number;
