import type { Size } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import { edgingOn } from './edging';
import type { Wrap } from '../../numeric/edges';
import { inside } from '../../numeric/plane';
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
  const rowsOf = <Values extends Uint8Array | Int16Array>(plane: Values) =>
    takeRows(arena, territory, plane, first, end + 1);
  const owners = rowsOf(territory.owners);
  const painted = territory.painted && rowsOf(territory.painted);
  const bidders = arena.take(Int32Array, 2 * territory.offsets.length);
  territory.priorities.forEach((plane, k) => bidders.set([rowsOf(plane).byteOffset, territory.offsets[k]], 2 * k));
  const edges = arena.take(Int32Array, 2 * width);
  // Only the pages that are written take memory.
  const points = arena.take(Float32Array, 8 * width * (end - first));
  const { findEdges, placePoints } = edgingOn(arena.memory);
  const planes = [owners.byteOffset, painted?.byteOffset ?? 0, bidders.byteOffset];
  let length = 0;
  for (let y = first; y < end; y++) {
    const row = (y - first) * width;
    const count = findEdges(owners.byteOffset + row, width, Number(wrap.x), edges.byteOffset);
    placePoints(edges.byteOffset, count, points.byteOffset + 4 * length, ...planes, row, width, y);
    length += 4 * count;
  }
  const own = owners.subarray((top - first) * width, (bottom - first) * width);
  return { arena, width, height, wrap, top, bottom, owners: own, points: points.subarray(0, length) };
}

/** Rows of a plane in the arena. Those beyond an edge come from the other side if it tiles, and else repeat the edge. */
function takeRows<Values extends Uint8Array | Int16Array>(
  arena: Arena,
  { width, height, wrap }: Field,
  plane: Values,
  first: number,
  end: number,
): Values {
  if (first >= 0 && end <= height) return arena.copyIn(plane.subarray(first * width, end * width) as Values);
  const rows = arena.like(plane, (end - first) * width);
  for (let y = first; y < end; y++) {
    const row = inside(y, height, wrap.y) * width;
    rows.set(plane.subarray(row, row + width), (y - first) * width);
  }
  return rows;
}
