import type { Size } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import { addressOf, NULL_ADDRESS } from '../../runtime/wasm';
import { wrapOrClamp, type Wrap } from '../../numeric/edges';
import bindBorderEffects from './border-effects.generated';
import { ENTRY_LENGTH, POINT_LENGTH } from './layout';
import { setTableEntry, type LabelMap, type PriorityImage } from './priority-field';

/** Some rows of a label map, from `top` up to but not including `bottom`, with the borders in and near them. */
export interface Band extends Size {
  arena: Arena;
  wrap: Wrap;
  top: number;
  bottom: number;
  /** Of the band's own rows. This and the points are in the arena. */
  labels: Uint8Array;
  /**
   * A border point (see layout.ts) for each two neighbouring pixels with different labels. It lies where their scores
   * cross, so a border is placed to a fraction of a pixel, and moves smoothly as the shares change.
   */
  points: Float32Array;
}

/** Finds the borders up to `margin` rows beyond the band, wrapping where the result tiles. */
export function traceBand(arena: Arena, labelMap: LabelMap, top: number, bottom: number, margin: number): Band {
  const { width, height, wrap } = labelMap;
  const first = wrap.y ? top - margin : Math.max(0, top - margin);
  const end = wrap.y ? bottom + margin : Math.min(height, bottom + margin);
  const rowsOf = <Values extends Uint8Array | Int16Array>(values: Values) =>
    takeRows(arena, labelMap, values, first, end + 1);
  const labels = rowsOf(labelMap.labels);
  const painted = labelMap.painted && rowsOf(labelMap.painted);
  const table = arena.take(Int32Array, ENTRY_LENGTH * labelMap.offsets.length);
  labelMap.priorities.forEach((priorities, k) => setTableEntry(table, k, rowsOf(priorities), labelMap.offsets[k]));
  // Each pixel may have an edge to its right and one below.
  const edges = arena.take(Int32Array, 2 * width);
  // Only the pages that are written take memory.
  const points = arena.take(Float32Array, POINT_LENGTH * edges.length * (end - first));
  const { findEdges, placePoints } = bindBorderEffects(arena.memory);
  const paintedAddress = painted ? addressOf(painted) : NULL_ADDRESS;
  let length = 0;
  for (let y = first; y < end; y++) {
    const row = (y - first) * width;
    const count = findEdges(addressOf(labels, row), width, wrap.x, addressOf(edges));
    placePoints(
      addressOf(edges),
      count,
      addressOf(points, length),
      addressOf(labels),
      paintedAddress,
      addressOf(table),
      row,
      width,
      y,
    );
    length += POINT_LENGTH * count;
  }
  const ownLabels = labels.subarray((top - first) * width, (bottom - first) * width);
  return { arena, width, height, wrap, top, bottom, labels: ownLabels, points: points.subarray(0, length) };
}

/** Puts rows of a per-pixel array in the arena. Rows beyond an edge wrap if it tiles, and are otherwise clamped. */
export function takeRows<Values extends Uint8Array | Int16Array>(
  arena: Arena,
  { width, height, wrap }: PriorityImage,
  values: Values,
  first: number,
  end: number,
): Values {
  if (first >= 0 && end <= height) return arena.copyIn(values.subarray(first * width, end * width) as Values);
  const rows = arena.like(values, (end - first) * width);
  for (let y = first; y < end; y++) {
    const row = wrapOrClamp(y, height, wrap.y) * width;
    rows.set(values.subarray(row, row + width), (y - first) * width);
  }
  return rows;
}
