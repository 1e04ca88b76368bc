import { withArena } from '../../runtime/arena';
import { measureLoops, type Features } from './features';

export type Axis = 'x' | 'y';

export const AXES = ['x', 'y'] as const;
export const SIDE = { x: 'width', y: 'height' } as const;
export const BREADTH = { x: 'height', y: 'width' } as const;

/** How a sample repeats along one axis. */
export interface Period {
  /** The distance from one course, or one joint, to the next. */
  length: number;
  /** How many of them make one repeat of the pattern: 2 for staggered bricks. */
  count: number;
  /** From 0 for no likeness between the repeats to 1 for exact ones. */
  regularity: number;
  /** How far a course moves along the axis for each pixel across it. */
  slant: number;
}

export type Periods = { [Along in Axis]?: Period };

type Comb = Pick<Period, 'length' | 'regularity'>;

const SHORTEST = 3;
const MOST_COUNT = 4;
/** Lines are this many pixels thick at most, so that slanting patterns are not averaged away. */
const LINE_THICKNESS = 4;
const LINES = 24;
/** The time grows with the square of a line's length, so only so much of it is read. */
const LONGEST_LINE = 1280;
const STRIPS = 12;
/** Lags go up to this share of the sample. Beyond it, too little overlaps. */
const LONGEST_LAG = 0.7;
/** About three and a half degrees. */
const STEEPEST_SLANT = 0.06;
/** What the profile and the lines must reach for courses, and the lines alone for any other pattern. */
const LEAST_LIKENESS = { profile: 0.45, lines: 0.13, linesAlone: 0.5 };
/** Courses make up at least this share of the variation along a line. */
const LEAST_SHARE = 0.05;
/** Brightness and detail. */
export const LANES = [0, 3];

/**
 * Looks for evenly spaced peaks in the autocorrelation: first of the mean profile, which shows courses even where
 * the stones differ, and then of single lines, which show slanting patterns.
 */
export function findPeriods(features: Features, checkpoint: () => void): Periods {
  const [x, y] = AXES.map((axis) => periodAlong(features, axis, checkpoint));
  if (!x || !y) return { x, y };
  // Joints that are staggered across make the courses alternate too, though the beds between them can hide that.
  const count = Math.max(x.count, y.count);
  return { x: { ...x, count }, y: { ...y, count } };
}

function periodAlong(features: Features, axis: Axis, checkpoint: () => void): Period | undefined {
  const found = LANES.flatMap((lane) => {
    checkpoint();
    return periodOfLane(features, axis, lane) ?? [];
  });
  const [best, other] = found.sort((a, b) => b.regularity - a.regularity);
  if (!other) return best;
  // Detail is alike on both sides of a stripe, so it may repeat twice as often as brightness does.
  const multiple = (other.length * other.count) / best.length;
  const count = Math.round(multiple);
  return count > best.count && count <= MOST_COUNT && Math.abs(multiple - count) < 0.05 ? { ...best, count } : best;
}

function periodOfLane(features: Features, axis: Axis, lane: number): Period | undefined {
  const breadth = features[BREADTH[axis]];
  const thickness = Math.min(LINE_THICKNESS, Math.ceil(breadth / 100));
  const lines = Array.from({ length: Math.min(LINES, breadth) }, (_, k) => {
    // The golden ratio spaces the lines so that no pattern falls between them all.
    const first = Math.floor(((k * 0.618034) % 1) * (breadth - thickness + 1));
    return profileOf(features, axis, lane, first, thickness);
  });
  const ofLines = autocorrelation(lines);
  const { profile, slant } = sharpestProfile(features, axis, lane, breadth);
  const share = (lines.length * dot(profile, profile)) / lines.reduce((sum, line) => sum + dot(line, line), 0);
  const courses = share > LEAST_SHARE ? bestComb(autocorrelation([profile])) : undefined;
  if (courses && courses.regularity > LEAST_LIKENESS.profile) {
    const likeness = Array.from({ length: MOST_COUNT }, (_, k) => comb(ofLines, (k + 1) * courses.length));
    const highest = Math.max(...likeness);
    const count = 1 + likeness.findIndex((value) => value >= Math.min(0.8 * highest, highest - 0.04));
    if (highest > LEAST_LIKENESS.lines) return { ...courses, count, slant };
  }
  const repeat = bestComb(ofLines);
  if (!repeat) return undefined;
  // Chance likeness falls with the root of the number of peaks.
  const evidence = repeat.regularity * Math.sqrt(Math.min(4, Math.floor(ofLines.length / repeat.length)));
  return evidence > LEAST_LIKENESS.linesAlone ? { ...repeat, count: 1, slant: 0 } : undefined;
}

/** The mean profile along the slant that gives it the most contrast, as a photo is seldom quite level. */
function sharpestProfile(features: Features, axis: Axis, lane: number, breadth: number) {
  const count = Math.min(STRIPS, breadth);
  const thickness = Math.floor(breadth / count);
  const strips = Array.from({ length: count }, (_, k) => profileOf(features, axis, lane, k * thickness, thickness));
  const along = (slant: number) => {
    const profile = new Float32Array(strips[0].length);
    strips.forEach((strip, k) => {
      const shift = Math.round(slant * thickness * (k - (count - 1) / 2));
      const end = Math.min(strip.length, strip.length - shift);
      for (let i = Math.max(0, -shift); i < end; i++) profile[i] += strip[i + shift] / count;
    });
    return { profile, slant, contrast: dot(profile, profile) };
  };
  const level = along(0);
  let best = level;
  const most = Math.floor(Math.min(STEEPEST_SLANT * breadth, strips[0].length / 4));
  for (let rise = -most; rise <= most; rise++) {
    const next = along(rise / breadth);
    if (next.contrast > best.contrast) best = next;
  }
  return best.contrast > 1.25 * level.contrast ? best : level;
}

/** The mean of some adjacent lines along the axis, less its slow changes. */
export function profileOf(features: Features, axis: Axis, lane: number, first: number, count: number): Float32Array {
  const { width, pixels } = features;
  const [along, across] = axis === 'x' ? [1, width] : [width, 1];
  const length = Math.min(LONGEST_LINE, features[SIDE[axis]]);
  const totals = new Float64Array(length + 1);
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let k = 0, at = i * along + first * across; k < count; k++, at += across)
      sum += (pixels[at] >>> (8 * lane)) & 255;
    totals[i + 1] = totals[i] + sum / count;
  }
  const radius = Math.ceil(length / 6);
  const profile = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    const from = Math.max(0, Math.min(length - 2 * radius, i - radius));
    const to = Math.min(length, from + 2 * radius);
    profile[i] = totals[i + 1] - totals[i] - (totals[to] - totals[from]) / (to - from);
  }
  return profile;
}

export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function autocorrelation(lines: Float32Array[]): Float32Array {
  const { length } = lines[0];
  return withArena((arena) => {
    const [copy, sums] = [length + 3, Math.ceil(LONGEST_LAG * length)].map((count) => arena.zeros(Float32Array, count));
    for (const line of lines) {
      copy.set(line);
      measureLoops(arena.memory).autocorrelate(copy.byteOffset, length, sums.byteOffset, sums.length);
    }
    return sums.map((sum, lag) => (sums[0] > 1e-3 ? (sum * length) / (length - lag) / sums[0] : 0));
  });
}

/** The mean likeness at the multiples of a period. Few multiples prove less, so they are marked down. */
function comb(likeness: Float32Array, period: number): number {
  let [sum, count] = [0, 0];
  for (let lag = period; lag < likeness.length - 1; lag += period, count++) {
    const whole = Math.floor(lag);
    sum += likeness[whole] + (lag - whole) * (likeness[whole + 1] - likeness[whole]);
  }
  return sum / (count + 0.25);
}

/** The shortest period that is nearly as good as any, since its multiples fit too. */
function bestComb(likeness: Float32Array): Comb | undefined {
  // Any period has a multiple among the later peaks, so only their fractions need be tried.
  const combs: Comb[] = [];
  for (let lag = likeness.length >> 2; lag < likeness.length - 1; lag++) {
    const [before, here, after] = [likeness[lag - 1], likeness[lag], likeness[lag + 1]];
    if (!(here > 0 && here > before && here >= after)) continue;
    const peak = lag + (after - before) / (2 * (2 * here - before - after));
    for (let parts = 1; peak / parts >= SHORTEST; parts++) {
      const length = peak / parts;
      // A period whose own lag is no better than chance is not worth the sum.
      const isLikely = length < likeness.length / 1.6 && likeness[Math.round(length)] > 0;
      if (isLikely) combs.push({ length, regularity: comb(likeness, length) });
    }
  }
  const highest = combs.reduce((most, { regularity }) => Math.max(most, regularity), 0);
  const good = combs.filter(({ regularity }) => regularity > 0.8 * highest);
  const shortest = good.reduce((least, { length }) => Math.min(least, length), Infinity);
  return good.filter(({ length }) => length < 1.2 * shortest).sort((a, b) => b.regularity - a.regularity)[0];
}
