import type { Size } from '../../image/box';
import type { Wrap } from './planes';
import type { Contest, Division } from './thresholds';

/** A point for each two neighbouring pixels with different owners, row by row. */
export interface Borders extends Size {
  wrap: Wrap;
  owners: Uint8Array;
  /** Four numbers a point: x, y, and the textures on its two sides, from 1. */
  points: Float32Array;
}

/** A border lies where the two bids cross, so it is placed to a fraction of a pixel and glides as the shares change. */
export function traceBorders(
  { width, height }: Size,
  wrap: Wrap,
  { priorities, painted }: Contest,
  { owners, offsets }: Division,
  checkpoint: () => void,
): Borders {
  let points = new Float32Array(8 * width + (owners.length >> 1));
  let length = 0;

  /** `p` is at (x, y), and `q` one step of (dx, dy) further. */
  function cross(p: number, q: number, x: number, y: number, dx: number, dy: number): void {
    const a = owners[p] - 1;
    const b = owners[q] - 1;
    const before = priorities[a][p] - priorities[b][p] + offsets[a] - offsets[b] + 0.5;
    const after = priorities[b][q] - priorities[a][q] + offsets[b] - offsets[a] + 0.5;
    const isPainted = painted !== undefined && (painted[p] !== 0 || painted[q] !== 0);
    const along = isPainted ? 0.5 : before / (before + after);
    points[length++] = x + along * dx;
    points[length++] = y + along * dy;
    points[length++] = a + 1;
    points[length++] = b + 1;
  }

  const words = new DataView(owners.buffer);
  for (let y = 0; y < height; y++) {
    checkpoint();
    if (length + 8 * width > points.length) {
      const longer = new Float32Array(2 * points.length);
      longer.set(points);
      points = longer;
    }
    const row = y * width;
    const below = y + 1 < height ? row + width : wrap.y ? 0 : row;
    for (let x = 0; x < width; x++) {
      // Most of a row is far from any border, and is passed four pixels at a time.
      for (; x + 4 < width; x += 4) {
        const four = words.getInt32(row + x, true);
        if (four !== words.getInt32(row + x + 1, true) || four !== words.getInt32(below + x, true)) break;
      }
      const right = x + 1 < width ? row + x + 1 : wrap.x ? row : row + x;
      if (owners[row + x] !== owners[right]) cross(row + x, right, x, y, 1, 0);
      if (owners[row + x] !== owners[below + x]) cross(row + x, below + x, x, y, 0, 1);
    }
  }
  return { width, height, wrap, owners, points: points.subarray(0, length) };
}
