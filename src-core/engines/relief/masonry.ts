import { boxBlur, withPadding } from '../../numeric/blur';
import type { Size } from '../../numeric/box';
import { squaredDistances } from '../../numeric/distance';
import type { Wrap } from '../../numeric/edges';
import { BSplineUpsampler, createPlane, momentsOf, type Plane } from '../../numeric/plane';
import { jointCells, type Stones } from './stones';

/** Distances from a joint are exact up to this many cells across an edge that wraps. Further in, a top is flat. */
const REACH = 48;
/** The width of a stone's rounded shoulder, as a fraction of the mean distance from a joint. */
const SHOULDER = 0.3;
/** A joint's half width, in units of `jointRadius`, where it looks most like mortar. */
const WIDEST_JOINT = 1.3;

/**
 * Heights at `size` from 0 in the joints to 1 on the stones' flat tops. `shoulder` is the width over which a stone
 * rises, in cells of `size`.
 */
export function raiseStones(
  stones: Stones,
  size: Size,
  shoulder: number | undefined,
  wrap: Wrap,
  checkpoint: () => void,
): Plane {
  const { width, height, mortar, jointRadius } = stones;
  const joints = { width, height, values: new Float32Array(jointCells(stones, wrap)) };
  const inset = withPadding(joints, REACH, wrap, (padded) => {
    const values = squaredDistances(padded, (i) => padded.values[i] > 0);
    for (let i = 0; i < values.length; i++) values[i] = Math.min(REACH, Math.sqrt(values[i]));
    // The blur takes the staircase out of slanting joints.
    return boxBlur({ ...padded, values }, 1, checkpoint);
  });
  const rise = shoulder ? (shoulder * width) / size.width : Math.max(1, SHOULDER * momentsOf(inset).mean);
  // The stone begins where the mortar ends, so its outline follows the picture and not only the joint's middle line.
  for (let i = 0; i < inset.values.length; i++) {
    inset.values[i] -= WIDEST_JOINT * jointRadius * Math.min(1, Math.max(0, mortar.values[i]));
  }
  const raised = createPlane(size);
  const upsampler = new BSplineUpsampler(inset, size, wrap);
  for (let y = 0; y < size.height; y++) {
    if (y % 32 === 0) checkpoint();
    const row = raised.values.subarray(y * size.width, (y + 1) * size.width);
    upsampler.addRow(y, 1 / rise, row);
    for (let x = 0; x < row.length; x++) row[x] = row[x] > 0 ? row[x] / Math.hypot(1, row[x]) : 0;
  }
  return raised;
}
