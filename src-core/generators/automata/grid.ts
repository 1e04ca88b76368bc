import type { Box, Point, Size } from '../../numeric/box';
import type { Cursor } from './cursor';

export const MAX_GRID_SIDE = 16_384;

/** Golly's bounded grids: plane, torus, Klein bottle, cross-surface and sphere. A side of 0 is infinite. */
export interface GridSpec extends Size {
  topology: 'P' | 'T' | 'K' | 'C' | 'S';
  /** How far the top and bottom edges (x), or the left and right ones (y), slide along each other. */
  shift: Point;
  /** Which of those pairs of edges are joined with a reversal. */
  twist: { x: boolean; y: boolean };
}

export function plainGrid(topology: 'P' | 'T', { width, height }: Size): GridSpec {
  return { topology, width, height, shift: { x: 0, y: 0 }, twist: { x: false, y: false } };
}

export const INFINITE_PLANE = plainGrid('P', { width: 0, height: 0 });

export function isFiniteGrid({ width, height }: Size): boolean {
  return width > 0 && height > 0;
}

/** The cell (0, 0) is in the middle, as in Golly. */
export function centred({ width, height }: Size): Box {
  return { x: 0 - (width >> 1), y: 0 - (height >> 1), width, height };
}

export function isOnGrid({ width, height }: Size, x: number, y: number): boolean {
  const [column, row] = [x + (width >> 1), y + (height >> 1)];
  return (width === 0 || (column >= 0 && column < width)) && (height === 0 || (row >= 0 && row < height));
}

/** Reads what follows the colon of a rule, such as `T30+5,20`. */
export function readGrid(cursor: Cursor): GridSpec {
  const start = cursor.at;
  const topology = cursor.expect(/[PTKCS]/iy, 'a grid: P, T, K, C or S').toUpperCase() as GridSpec['topology'];
  const readSide = () => ({
    length: cursor.number("a grid's side", 0, MAX_GRID_SIDE),
    twisted: topology === 'K' && Boolean(cursor.take(/\*/y)),
    shift: 'TK'.includes(topology) ? Number(cursor.take(/[+-]\d{1,9}/y) ?? 0) : 0,
  });
  const across = readSide();
  const down = cursor.take(/, */y) ? readSide() : { length: across.length, twisted: false, shift: 0 };
  const size = { width: across.length, height: down.length };
  const refuse = (problem: string) => cursor.fail(problem, start);
  if (across.twisted && down.twisted) refuse('a Klein bottle has one twist. For two, use C');
  if (across.shift && down.shift) refuse('only one pair of edges can be shifted');
  if (topology === 'S' && size.width !== size.height) refuse("a sphere's sides are equal");
  if (!isFiniteGrid(size) && (!'PT'.includes(topology) || across.shift || down.shift)) {
    refuse('a grid with an endless side can be neither twisted nor shifted');
  }
  const twist = { x: topology === 'C' || across.twisted, y: topology === 'C' || (topology === 'K' && !across.twisted) };
  // On a Klein bottle all shifts are alike, and only a twisted side of even length can have one.
  const shiftOf = ({ length, shift }: typeof across, twisted: boolean) =>
    topology === 'K' ? Number(twisted && shift % length !== 0 && length % 2 === 0) : shift && shift % length;
  return { topology, ...size, twist, shift: { x: shiftOf(across, twist.x), y: shiftOf(down, twist.y) } };
}

/** The suffix of a rule, with its colon. */
export function formatGrid({ topology, width, height, shift, twist }: GridSpec): string {
  if (width === 0 && height === 0) return '';
  const side = (length: number, twisted: boolean, by: number) =>
    `${length}${twisted && topology === 'K' ? '*' : ''}${by > 0 ? '+' : ''}${by || ''}`;
  if (topology === 'S') return `:S${width}`;
  return `:${topology}${side(width, twist.x, shift.x)},${side(height, twist.y, shift.y)}`;
}

/** The cell of the grid that a position beyond its edge is identified with. A bounded plane has none. */
export function wrapCell(grid: GridSpec, place: Point): Point | undefined {
  const { topology, width, height, shift, twist } = grid;
  if (topology === 'P') return undefined;
  let [x, y] = [place.x + (width >> 1), place.y + (height >> 1)];
  const wrapCount = (position: number, length: number) => (length > 0 ? Math.floor(position / length) : 0);
  if (topology === 'S') {
    // A sphere joins the top edge to the left and the bottom to the right, which swaps x and y.
    const isCorner = wrapCount(x, width) !== 0 && wrapCount(y, height) !== 0;
    [x, y] = (isCorner ? [x, y] : [y, x]).map((position) => Math.min(width - 1, Math.max(0, position)));
  }
  // Crossing one pair of edges can carry a cell over the other pair.
  while (wrapCount(x, width) !== 0 || wrapCount(y, height) !== 0) {
    const down = wrapCount(y, height);
    y -= down * height;
    x = twist.x && down !== 0 ? width - 1 - x - shift.x : x + down * shift.x;
    const across = wrapCount(x, width);
    x -= across * width;
    y = twist.y && across !== 0 ? height - 1 - y - shift.y : y + across * shift.y;
  }
  return { x: x - (width >> 1), y: y - (height >> 1) };
}
