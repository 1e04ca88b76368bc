// A line that recedes grows thinner, and all that runs beside it comes nearer. Its tube has to be scaled across.
import { COLOUR_FLOATS, COLUMN_USABLE, COLUMN_WANTED } from './layout';

/** How wide the picture is at each column of a strip, relative to some one column. */
export type Taper = (column: number) => number;

/** Each end's profile is the mean of this many columns. */
const COLUMNS = 24;
const RATIOS = Array.from({ length: 17 }, (_, k) => 1.06 ** (k - 8));
/** A ratio other than 1 has to leave less than this of the difference between the two profiles. */
const MIN_GAIN = 0.5;
/** It also has to make them this alike, where 1 is unrelated. */
const MAX_ERROR = 0.1;

/** Compares the profiles before and after the hole, from `left` lanes before the middle one to `right` after it. */
export function taperOf(
  strip: Float32Array,
  lanes: number,
  kinds: Uint8Array,
  left: number,
  right: number,
): Taper | undefined {
  const first = kinds.findIndex((kind) => (kind & COLUMN_WANTED) !== 0);
  const last = kinds.findLastIndex((kind) => (kind & COLUMN_WANTED) !== 0);
  const usable = [...kinds.keys()].filter((s) => kinds[s] & COLUMN_USABLE);
  const ends = [usable.filter((s) => s < first).slice(-COLUMNS), usable.filter((s) => s > last).slice(0, COLUMNS)];
  if (ends.some((columns) => columns.length < COLUMNS / 2)) return undefined;
  const [a, b] = ends.map((columns) => slopesOf(strip, lanes, columns));
  const middle = lanes >> 1;
  const slopeAt = (slopes: Float64Array, t: number) => {
    const at = Math.max(0, Math.min(lanes - 1.001, middle + t));
    return slopes[at | 0] + (at % 1) * (slopes[(at | 0) + 1] - slopes[at | 0]);
  };
  const errors = RATIOS.map((ratio) => {
    let sum = 0;
    for (let t = -left; t <= right; t++)
      sum += (slopeAt(a, t / Math.sqrt(ratio)) - slopeAt(b, t * Math.sqrt(ratio))) ** 2;
    return sum;
  });
  const least = Math.min(...errors);
  let energy = 0;
  for (let t = -left; t <= right; t++) energy += slopeAt(a, t) ** 2 + slopeAt(b, t) ** 2;
  if (!(least < MIN_GAIN * errors[RATIOS.length >> 1] && least < MAX_ERROR * energy)) return undefined;
  const ratio = RATIOS[errors.indexOf(least)];
  const [from, to] = ends.map((columns) => columns[columns.length >> 1]);
  return (column) => ratio ** Math.max(-0.5, Math.min(1.5, (column - from) / (to - from)));
}

/** The slope of the columns' mean brightness across the strip, or 0 where that is unknown. */
function slopesOf(strip: Float32Array, lanes: number, columns: number[]): Float64Array {
  const profile = new Float64Array(lanes);
  for (let t = 0; t < lanes; t++) {
    for (const s of columns) profile[t] += strip[COLOUR_FLOATS * (lanes * s + t)] / columns.length;
  }
  return profile.map((_, t) => profile[t + 1] - profile[t - 1] || 0);
}
