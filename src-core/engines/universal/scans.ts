import type { Size } from '../../numeric/box';
import { sharedArray } from '../../runtime/shared-memory';

export type Scan = 'hilbert' | 'raster' | 'boustrophedon' | 'peano' | 'sierpinski';

/** Visits `count` pixels in a straight line from (x, y). */
type Line = (x: number, y: number, stepX: number, stepY: number, count: number) => void;

/** Every pixel once, as y * width + x, in the order in which the scan passes it. Any size will do. */
export function scanOrder(scan: Scan, { width, height }: Size, checkpoint: () => void): Uint32Array {
  const order = sharedArray(Uint32Array, width * height);
  let time = 0;
  CURVES[scan](width, height, (x, y, stepX, stepY, count) => {
    for (let i = 0; i < count; i++, x += stepX, y += stepY) {
      if (x >= width || y >= height) continue;
      order[time++] = y * width + x;
      if ((time & 0xffff) === 0) checkpoint();
    }
  });
  return order;
}

const CURVES: Record<Scan, (width: number, height: number, line: Line) => void> = {
  hilbert,
  peano,
  sierpinski,
  raster(width, height, line) {
    for (let y = 0; y < height; y++) line(0, y, 1, 0, width);
  },
  boustrophedon(width, height, line) {
    for (let y = 0; y < height; y++) line(y % 2 ? width - 1 : 0, y, y % 2 ? -1 : 1, 0, width);
  },
};

/** Červený's generalisation, which is Hilbert's own curve on a square of a power of two. */
function hilbert(width: number, height: number, line: Line): void {
  // From (x, y) to the corner `length` pixels along the unit vector a, filling `breadth` pixels along b.
  function fill(x: number, y: number, ax: number, ay: number, bx: number, by: number, length: number, breadth: number) {
    if (breadth === 1) return line(x, y, ax, ay, length);
    if (length === 1) return line(x, y, bx, by, breadth);
    if (2 * length > 3 * breadth) {
      const first = evenHalf(length);
      fill(x, y, ax, ay, bx, by, first, breadth);
      return fill(x + first * ax, y + first * ay, ax, ay, bx, by, length - first, breadth);
    }
    const rise = evenHalf(breadth);
    const half = length >> 1;
    fill(x, y, bx, by, ax, ay, rise, half);
    fill(x + rise * bx, y + rise * by, ax, ay, bx, by, length, breadth - rise);
    const endX = x + (length - 1) * ax + (rise - 1) * bx;
    const endY = y + (length - 1) * ay + (rise - 1) * by;
    fill(endX, endY, 0 - bx, 0 - by, 0 - ax, 0 - ay, rise, length - half);
  }
  if (width >= height) fill(0, 0, 1, 0, 0, 1, width, height);
  else fill(0, 0, 0, 1, 1, 0, height, width);
}

/** A part of even length can be crossed without a diagonal step. */
function evenHalf(length: number): number {
  const half = length >> 1;
  return length > 2 ? half + (half & 1) : half;
}

/** Peano's curve, with thirds that may be unequal. It needs odd sides, so an even side gets a line that is skipped. */
function peano(width: number, height: number, line: Line): void {
  // From (x, y) to the opposite corner, which lies towards (signX, signY).
  function fill(x: number, y: number, signX: number, signY: number, across: number, down: number): void {
    if (down === 1) return line(x, y, signX, 0, across);
    if (across === 1) return line(x, y, 0, signY, down);
    const longer = Math.max(across, down);
    const outer = Math.floor(longer / 3) | 1;
    const middle = longer - 2 * outer;
    if (across >= down) {
      fill(x, y, signX, signY, outer, down);
      fill(x + signX * outer, y + signY * (down - 1), signX, -signY, middle, down);
      fill(x + signX * (outer + middle), y, signX, signY, outer, down);
    } else {
      fill(x, y, signX, signY, across, outer);
      fill(x + signX * (across - 1), y + signY * outer, -signX, signY, across, middle);
      fill(x, y + signY * (outer + middle), signX, signY, across, outer);
    }
  }
  fill(0, 0, 1, 1, width | 1, height | 1);
}

/** Sierpinski's curve over the enclosing square of a power of two: right triangles, halved down to half pixels. */
function sierpinski(width: number, height: number, line: Line): void {
  // From corner a to corner c, with the right angle at b.
  function fill(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): void {
    const left = Math.min(ax, bx, cx);
    const top = Math.min(ay, by, cy);
    if (left >= width || top >= height) return;
    if (Math.abs(ax - bx) + Math.abs(ay - by) === 1) {
      // Of a pixel's two halves, the one with its right angle on an even row stands for it.
      if (by % 2 === 0) line(left, top, 0, 0, 1);
      return;
    }
    const middleX = (ax + cx) >> 1;
    const middleY = (ay + cy) >> 1;
    fill(ax, ay, middleX, middleY, bx, by);
    fill(bx, by, middleX, middleY, cx, cy);
  }
  const side = 2 ** Math.ceil(Math.log2(Math.max(width, height)));
  fill(0, 0, side, 0, side, side);
  fill(side, side, 0, side, 0, 0);
}
