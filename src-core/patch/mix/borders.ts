import type { Size } from '../../image/box';
import { inside, type Wrap } from './planes';
import type { Contest } from './thresholds';

/** A result whose pixels are yet to be given out. */
export interface Field extends Size, Contest {
  wrap: Wrap;
}

/** A result whose pixels have their textures. */
export interface Territory extends Field {
  /** Counted from 1. */
  owners: Uint8Array;
  offsets: Int32Array;
}

/** From `top` up to but not including `bottom`. They may pass the result's edges, to go round where it tiles. */
export interface Rows {
  top: number;
  bottom: number;
}

/**
 * A point for each two neighbouring pixels with different owners: x, y, and the two textures, from 1. It lies where
 * their bids cross, so a border is placed to a fraction of a pixel, and glides as the shares change.
 */
export function traceBorders(territory: Territory, { top, bottom }: Rows, checkpoint: () => void): Float32Array {
  const { width, height, wrap, owners, offsets, priorities, painted } = territory;
  let points = new Float32Array(width * (8 + ((bottom - top) >> 1)));
  let length = 0;

  /** How far from `p` to its neighbour `q` the border lies. */
  function crossing(p: number, q: number): number {
    const a = owners[p] - 1;
    const b = owners[q] - 1;
    points[length + 2] = a + 1;
    points[length + 3] = b + 1;
    if (painted !== undefined && (painted[p] !== 0 || painted[q] !== 0)) return 0.5;
    const before = priorities[a][p] - priorities[b][p] + offsets[a] - offsets[b] + 0.5;
    const after = priorities[b][q] - priorities[a][q] + offsets[b] - offsets[a] + 0.5;
    return before / (before + after);
  }

  const words = new DataView(owners.buffer);
  for (let y = wrap.y ? top : Math.max(0, top); y < (wrap.y ? bottom : Math.min(height, bottom)); y++) {
    checkpoint();
    if (length + 8 * width > points.length) {
      const longer = new Float32Array(2 * points.length);
      longer.set(points);
      points = longer;
    }
    const row = inside(y, height, wrap.y) * width;
    const below = inside(y + 1, height, wrap.y) * width;
    for (let x = 0; x < width; x++) {
      // Most of a row is far from any border, and is passed four pixels at a time.
      for (; x + 4 < width; x += 4) {
        const four = words.getInt32(row + x, true);
        if (four !== words.getInt32(row + x + 1, true) || four !== words.getInt32(below + x, true)) break;
      }
      const right = row + inside(x + 1, width, wrap.x);
      if (owners[row + x] !== owners[right]) {
        points[length] = x + crossing(row + x, right);
        points[length + 1] = y;
        length += 4;
      }
      if (owners[row + x] !== owners[below + x]) {
        points[length] = x;
        points[length + 1] = y + crossing(row + x, below + x);
        length += 4;
      }
    }
  }
  return points.subarray(0, length);
}
