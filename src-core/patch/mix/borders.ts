import type { Size } from '../../image/box';
import type { Arena } from '../../work/arena';
import { edgingOn } from './edging';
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

/** Some rows of a territory, from `top` up to but not including `bottom`, with the borders in and near them. */
export interface Band extends Size {
  arena: Arena;
  wrap: Wrap;
  top: number;
  bottom: number;
  /** Of the band's own rows. This and the points are in the arena. */
  owners: Uint8Array;
  /**
   * A point for each two neighbouring pixels with different owners: x, y, and the two textures, from 1. It lies where
   * their bids cross, so a border is placed to a fraction of a pixel, and glides as the shares change.
   */
  points: Float32Array;
}

/** Finds the borders up to `margin` rows beyond the band, going round where the result tiles. */
export function traceBand(arena: Arena, territory: Territory, top: number, bottom: number, margin: number): Band {
  const { width, height, wrap } = territory;
  const first = wrap.y ? top - margin : Math.max(0, top - margin);
  const end = wrap.y ? bottom + margin : Math.min(height, bottom + margin);
  const owners = arena.take(Uint8Array, (end + 1 - first) * width);
  for (let y = first; y <= end; y++) {
    const row = inside(y, height, wrap.y) * width;
    owners.set(territory.owners.subarray(row, row + width), (y - first) * width);
  }
  const edges = arena.take(Int32Array, 2 * width);
  // Only the pages that are written take memory.
  const points = arena.take(Float32Array, 8 * width * (end - first));
  const { findEdges } = edgingOn(arena.memory);
  let length = 0;
  for (let y = first; y < end; y++) {
    const count = findEdges(owners.byteOffset + (y - first) * width, width, Number(wrap.x), edges.byteOffset);
    placePoints(territory, y, edges, count, points, length);
    length += 4 * count;
  }
  const own = owners.subarray((top - first) * width, (bottom - first) * width);
  return { arena, width, height, wrap, top, bottom, owners: own, points: points.subarray(0, length) };
}

function placePoints(
  territory: Territory,
  y: number,
  edges: Int32Array,
  count: number,
  points: Float32Array,
  at: number,
) {
  const { width, height, wrap, owners, offsets, priorities, painted } = territory;
  const row = inside(y, height, wrap.y) * width;
  const down = inside(y + 1, height, wrap.y) * width - row;
  for (let i = 0; i < count; i++, at += 4) {
    const x = edges[i] >> 1;
    const isDown = edges[i] & 1;
    const p = row + x;
    const q = p + isDown * down + (1 - isDown) * (x + 1 < width ? 1 : -x);
    const a = owners[p] - 1;
    const b = owners[q] - 1;
    const lead = offsets[a] - offsets[b];
    const before = priorities[a][p] - priorities[b][p] + lead + 0.5;
    const after = priorities[b][q] - priorities[a][q] - lead + 0.5;
    const crossing = painted !== undefined && (painted[p] | painted[q]) !== 0 ? 0.5 : before / (before + after);
    points[at] = x + (1 - isDown) * crossing;
    points[at + 1] = y + isDown * crossing;
    points[at + 2] = a + 1;
    points[at + 3] = b + 1;
  }
}
