// In a near-regular texture, such as a brick wall, matching alone lets small errors add up along a course. So every
// patch is held in phase with one lattice that spans the canvas.
import type { Atlas, AtlasEntry } from './atlas';
import { AXES, BREADTH, type Axis } from './axes';
import type { Courses } from './courses';
import type { Features } from './features';
import { BRIGHTNESS_LANE } from './layout';
import { dot, PATTERN_LANES, profileOf } from './periods';

/** The lattice along one axis, in reduced pixels. */
interface LatticeAxis {
  /** The period in the atlas, and on the canvas. They differ by less than a pixel over the length of a patch. */
  period: number;
  canvasPeriod: number;
  /** For each atlas entry, how far from its corner the pattern has the phase that it has at the canvas's corner. */
  phases: number[];
  /** How far a patch may be out of phase. */
  tolerance: number;
}

/** An axis is absent if the exemplars do not repeat along it. */
export interface Lattice {
  x?: LatticeAxis;
  y?: LatticeAxis;
  /**
   * How the courses are staggered. A patch that is shifted by i periods across must be shifted by i * `rise` periods
   * down, modulo `perRepeat`. In a common brick wall the period across is half a brick, `perRepeat` is 2 and `rise` 1.
   */
  bond?: { perRepeat: number; rise: number };
}

/** Each entry's profile must correlate this well with the first one's, or the axis gets no lattice. */
const MIN_CORRELATION = 0.3;
/** The tolerance in periods falls with the courses' regularity, from nearly this much to 0. */
const MAX_TOLERANCE = 0.2;
/** The gradient varies less than brightness, and tells more about where the joints are. */
const GRADIENT_WEIGHT = 16;

/** Finds the phase of the courses in each atlas entry, and how they are staggered. */
export function findLattice(atlas: Atlas, courses: Courses): Lattice {
  if (!courses.x && !courses.y) return {};
  const entries = atlas.entries.map((entry) => featuresOf(atlas, entry));
  const [first] = entries;
  const lattice: Lattice = {};
  for (const axis of AXES) {
    if (!courses[axis]) continue;
    const { length, canvasLength, regularity } = courses[axis];
    const phases = entries.map((entry) => (entry === first ? 0 : phaseOf(entry, first, axis, length)));
    if (!phases.every(Number.isFinite)) continue;
    const drift = Math.ceil(MAX_TOLERANCE * length * Math.max(0, 0.95 - regularity));
    const tolerance = Math.min(drift, Math.floor(length / 4));
    lattice[axis] = { period: length, canvasPeriod: canvasLength, phases, tolerance };
  }
  const { x, y } = lattice;
  const perRepeat = courses.x?.perRepeat ?? 1;
  if (!x || !y || perRepeat === 1) return lattice;

  // The number of courses down at which the pattern recurs, after one period across.
  const rise = argMax(1, perRepeat, (k) => covariance(first, first, x.period, k * y.period));
  // A profile gives the phase only within a course. This finds which course of the bond each other entry starts on.
  for (let e = 1; e < entries.length; e++) {
    const course = argMax(0, perRepeat, (k) => covariance(first, entries[e], x.phases[e], y.phases[e] + k * y.period));
    y.phases[e] += y.period * course;
  }
  return { x, y, bond: { perRepeat, rise } };
}

/** The integer from `from` up to `end` with the highest score. */
function argMax(from: number, end: number, scoreOf: (k: number) => number): number {
  const scores = Array.from({ length: end - from }, (_, k) => scoreOf(from + k));
  return from + scores.indexOf(Math.max(...scores));
}

function featuresOf({ sharp, width: stride }: Atlas, { x, y, width, height }: AtlasEntry): Features {
  const pixels = new Uint32Array(width * height);
  for (let row = 0, from = y * stride + x; row < height; row++, from += stride) {
    pixels.set(sharp.subarray(from, from + width), row * width);
  }
  return { width, height, pixels };
}

/** The lag at which `entry`'s profile best matches `first`'s, by normalised cross-correlation. NaN if none does. */
function phaseOf(entry: Features, first: Features, axis: Axis, period: number): number {
  const scores = new Float64Array(Math.ceil(period));
  for (const lane of PATTERN_LANES) {
    const [a, b] = [first, entry].map((each) => profileOf(each, axis, lane, 0, each[BREADTH[axis]]));
    const count = Math.min(a.length, b.length - scores.length);
    const part = a.subarray(0, count);
    scores.forEach((_, lag) => {
      const other = b.subarray(lag, lag + count);
      scores[lag] += dot(part, other) / (Math.sqrt(dot(part, part) * dot(other, other)) || 1) / PATTERN_LANES.length;
    });
  }
  const highest = Math.max(...scores);
  return highest > MIN_CORRELATION ? scores.indexOf(highest) : NaN;
}

/** The covariance of brightness and gradient between `a`, and `b` from (dx, dy) on. It reads every third pixel. */
function covariance(a: Features, b: Features, dx: number, dy: number): number {
  [dx, dy] = [Math.round(dx), Math.round(dy)];
  const width = Math.min(a.width, b.width - dx);
  const height = Math.min(a.height, b.height - dy);
  let total = 0;
  for (const lane of PATTERN_LANES) {
    let sumA = 0;
    let sumB = 0;
    let products = 0;
    let count = 0;
    for (let y = 0; y < height; y++) {
      for (let x = y % 3; x < width; x += 3, count++) {
        const p = (a.pixels[y * a.width + x] >>> (8 * lane)) & 255;
        const q = (b.pixels[(y + dy) * b.width + x + dx] >>> (8 * lane)) & 255;
        sumA += p;
        sumB += q;
        products += p * q;
      }
    }
    const weight = lane === BRIGHTNESS_LANE ? 1 : GRADIENT_WEIGHT;
    if (count > 0) total += weight * (products / count - (sumA * sumB) / count ** 2);
  }
  return total;
}
