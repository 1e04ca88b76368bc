// Detects whether an exemplar repeats along each axis, from the autocorrelation of its lines. A profile is the mean of
// some adjacent lines. A comb is the set of a period's multiples, and scores the mean autocorrelation at those lags.
import { withArena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import { AXES, BREADTH, SIDE, type Axis } from './axes';
import type { Features } from './features';
import { BRIGHTNESS_LANE, FLOATS_PER_VECTOR, GRADIENT_LANE } from './layout';
import bindMeasures from './measures.generated';

/** How an exemplar repeats along one axis. */
export interface Period {
  /** The distance from one course, or one joint, to the next, in pixels. */
  length: number;
  /** How many periods make one repeat of the pattern: 2 for staggered bricks. */
  perRepeat: number;
  /** The comb's score: from 0 for unrelated repeats to nearly 1 for exact ones. */
  regularity: number;
  /** How far a course moves along the axis for each pixel across it. */
  slant: number;
}

export type Periods = { [Along in Axis]?: Period };

type Comb = Pick<Period, 'length' | 'regularity'>;

const MIN_PERIOD = 3;
const MAX_PER_REPEAT = 4;
/** So many single lines are read. They are at most this thick, so that diagonal patterns are not averaged away. */
const LINES = 24;
const MAX_LINE_THICKNESS = 4;
/** The time grows with the square of a line's length, so only so much of it is read. */
const MAX_LINE_LENGTH = 1280;
/** To try a slant, the exemplar is divided into this many strips, which are shifted against each other. */
const STRIPS = 12;
/** Lags go up to this fraction of a line. Beyond it, too little overlaps. */
const MAX_LAG = 0.7;
/** About three and a half degrees. */
const MAX_SLANT = 0.06;
/** The comb scores that the profile and the lines need for courses, and the lines alone for any other pattern. */
const MIN_SCORE = { profile: 0.45, lines: 0.13, linesAlone: 0.5 };
/** Courses explain at least this fraction of the variance along a line. */
const MIN_EXPLAINED_VARIANCE = 0.05;
/** The features in which patterns are looked for. */
export const PATTERN_LANES = [BRIGHTNESS_LANE, GRADIENT_LANE];

/**
 * Looks for evenly spaced peaks in the autocorrelation: first of the mean profile, which shows courses even where
 * the stones differ, and then of single lines, which show diagonal patterns.
 */
export function findPeriods(features: Features, checkpoint: () => void): Periods {
  const [x, y] = AXES.map((axis) => periodAlong(features, axis, checkpoint));
  if (!x || !y) return { x, y };
  // Staggered joints make the pattern alternate along both axes, though the lines between courses can hide that on one.
  const perRepeat = Math.max(x.perRepeat, y.perRepeat);
  return { x: { ...x, perRepeat }, y: { ...y, perRepeat } };
}

function periodAlong(features: Features, axis: Axis, checkpoint: () => void): Period | undefined {
  const found = PATTERN_LANES.flatMap((lane) => {
    checkpoint();
    return periodOfLane(features, axis, lane) ?? [];
  });
  const [best, other] = found.sort((a, b) => b.regularity - a.regularity);
  if (!other) return best;
  // The gradient is alike on both sides of a stripe, so it may repeat twice as often as brightness does.
  const multiple = (other.length * other.perRepeat) / best.length;
  const perRepeat = Math.round(multiple);
  const isWhole = Math.abs(multiple - perRepeat) < 0.05;
  return isWhole && perRepeat > best.perRepeat && perRepeat <= MAX_PER_REPEAT ? { ...best, perRepeat } : best;
}

function periodOfLane(features: Features, axis: Axis, lane: number): Period | undefined {
  const breadth = features[BREADTH[axis]];
  const thickness = Math.min(MAX_LINE_THICKNESS, Math.ceil(breadth / 100));
  const lines = Array.from({ length: Math.min(LINES, breadth) }, (_, k) => {
    // The golden ratio spaces the lines so that no pattern falls between them all.
    const first = Math.floor(((k * 0.618034) % 1) * (breadth - thickness + 1));
    return profileOf(features, axis, lane, first, thickness);
  });
  const ofLines = autocorrelation(lines);
  const { profile, slant } = sharpestProfile(features, axis, lane, breadth);
  const explained = (lines.length * dot(profile, profile)) / lines.reduce((sum, line) => sum + dot(line, line), 0);
  const courses = explained > MIN_EXPLAINED_VARIANCE ? bestComb(autocorrelation([profile])) : undefined;
  if (courses && courses.regularity > MIN_SCORE.profile) {
    // The repeat is the fewest courses after which single lines recur nearly as well as they ever do.
    const scores = Array.from({ length: MAX_PER_REPEAT }, (_, k) => combScore(ofLines, (k + 1) * courses.length));
    const highest = Math.max(...scores);
    const perRepeat = 1 + scores.findIndex((score) => score >= Math.min(0.8 * highest, highest - 0.04));
    if (highest > MIN_SCORE.lines) return { ...courses, perRepeat, slant };
  }
  const repeat = bestComb(ofLines);
  if (!repeat) return undefined;
  // The score that noise gets by chance falls with the square root of the number of peaks.
  const evidence = repeat.regularity * Math.sqrt(Math.min(4, Math.floor(ofLines.length / repeat.length)));
  return evidence > MIN_SCORE.linesAlone ? { ...repeat, perRepeat: 1, slant: 0 } : undefined;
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
  const unslanted = along(0);
  let best = unslanted;
  const most = Math.floor(Math.min(MAX_SLANT * breadth, strips[0].length / 4));
  for (let rise = -most; rise <= most; rise++) {
    const next = along(rise / breadth);
    if (next.contrast > best.contrast) best = next;
  }
  return best.contrast > 1.25 * unslanted.contrast ? best : unslanted;
}

/** The mean of some adjacent lines along the axis, high-passed by subtracting a moving average. */
export function profileOf(features: Features, axis: Axis, lane: number, first: number, count: number): Float32Array {
  const { width, pixels } = features;
  const [along, across] = axis === 'x' ? [1, width] : [width, 1];
  const length = Math.min(MAX_LINE_LENGTH, features[SIDE[axis]]);
  const prefixSums = new Float64Array(length + 1);
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let k = 0, at = i * along + first * across; k < count; k++, at += across) {
      sum += (pixels[at] >>> (8 * lane)) & 255;
    }
    prefixSums[i + 1] = prefixSums[i] + sum / count;
  }
  const radius = Math.ceil(length / 6);
  const profile = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    const from = Math.max(0, Math.min(length - 2 * radius, i - radius));
    const to = Math.min(length, from + 2 * radius);
    profile[i] = prefixSums[i + 1] - prefixSums[i] - (prefixSums[to] - prefixSums[from]) / (to - from);
  }
  return profile;
}

export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The autocorrelation of all the lines together, corrected for the overlap at each lag and scaled to 1 at lag 0. */
function autocorrelation(lines: Float32Array[]): Float32Array {
  const { length } = lines[0];
  return withArena((arena) => {
    const wasm = bindMeasures(arena.memory);
    const padded = arena.zeros(Float32Array, length + FLOATS_PER_VECTOR - 1);
    const sums = arena.zeros(Float32Array, Math.ceil(MAX_LAG * length));
    for (const line of lines) {
      padded.set(line);
      wasm.autocorrelate(addressOf(padded), length, addressOf(sums), sums.length);
    }
    return sums.map((sum, lag) => (sums[0] > 1e-3 ? (sum * length) / (length - lag) / sums[0] : 0));
  });
}

/** The mean autocorrelation at the multiples of a period. Few multiples are weak evidence, so they score less. */
function combScore(correlations: Float32Array, period: number): number {
  let sum = 0;
  let count = 0;
  for (let lag = period; lag < correlations.length - 1; lag += period, count++) {
    const whole = Math.floor(lag);
    sum += correlations[whole] + (lag - whole) * (correlations[whole + 1] - correlations[whole]);
  }
  return sum / (count + 0.25);
}

/** The shortest period that is nearly as good as any, since its multiples fit too. */
function bestComb(correlations: Float32Array): Comb | undefined {
  // Any period has a multiple among the later peaks, so only whole divisions of those lags are tried.
  const combs: Comb[] = [];
  for (let lag = correlations.length >> 2; lag < correlations.length - 1; lag++) {
    const [before, here, after] = [correlations[lag - 1], correlations[lag], correlations[lag + 1]];
    if (!(here > 0 && here > before && here >= after)) continue;
    // The vertex of the parabola through the three values.
    const peak = lag + (after - before) / (2 * (2 * here - before - after));
    for (let divisor = 1; peak / divisor >= MIN_PERIOD; divisor++) {
      const length = peak / divisor;
      // A period whose own lag is no better than chance is not worth the sum.
      const isLikely = length < correlations.length / 1.6 && correlations[Math.round(length)] > 0;
      if (isLikely) combs.push({ length, regularity: combScore(correlations, length) });
    }
  }
  const highest = combs.reduce((most, { regularity }) => Math.max(most, regularity), 0);
  const good = combs.filter(({ regularity }) => regularity > 0.8 * highest);
  const shortest = good.reduce((least, { length }) => Math.min(least, length), Infinity);
  return good.filter(({ length }) => length < 1.2 * shortest).sort((a, b) => b.regularity - a.regularity)[0];
}
