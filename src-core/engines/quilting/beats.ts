import type { Atlas, Sheet } from './atlas';
import type { Courses } from './courses';
import type { Features } from './features';
import { AXES, BREADTH, dot, LANES, profileOf, type Axis } from './periods';
import type { Beats } from './quilt';

/** Two sheets' profiles must correlate this well for one to keep time with the other. */
const LEAST_AGREEMENT = 0.3;
/** The slack of a piece, in periods, where the courses have no regularity at all. */
const LOOSEST = 0.2;

/** Finds where the courses lie in each sheet, and how they are staggered. */
export function findBeats(atlas: Atlas, courses: Courses): Beats {
  if (!courses.x && !courses.y) return {};
  const sheets = atlas.sheets.map((sheet) => featuresOf(atlas, sheet));
  const [first] = sheets;
  const beats: Beats = {};
  for (const axis of AXES) {
    if (!courses[axis]) continue;
    const { length, canvasLength, regularity } = courses[axis];
    const phases = sheets.map((sheet) => (sheet === first ? 0 : phaseOf(sheet, first, axis, length)));
    const slack = Math.min(Math.ceil(LOOSEST * length * Math.max(0, 0.95 - regularity)), Math.floor(length / 4));
    if (phases.every(Number.isFinite)) beats[axis] = { period: length, canvasPeriod: canvasLength, phases, slack };
  }
  const { x, y } = beats;
  const count = courses.x?.count ?? 1;
  if (!x || !y || count === 1) return beats;

  const best = (from: number, likeness: (k: number) => number) => {
    const values = Array.from({ length: count - from }, (_, k) => likeness(from + k));
    return from + values.indexOf(Math.max(...values));
  };
  const rise = best(1, (k) => correlation(first, first, x.period, k * y.period));
  sheets.forEach((sheet, s) => {
    if (s > 0)
      y.phases[s] += y.period * best(0, (k) => correlation(first, sheet, x.phases[s], y.phases[s] + k * y.period));
  });
  return { x, y, bond: { count, rise } };
}

function featuresOf({ sharp, width: stride }: Atlas, { x, y, width, height }: Sheet): Features {
  const pixels = new Uint32Array(width * height);
  for (let row = 0, from = y * stride + x; row < height; row++, from += stride) {
    pixels.set(sharp.subarray(from, from + width), row * width);
  }
  return { width, height, pixels };
}

/** How far into `sheet` its profile is as `first`'s is at the start. It is NaN if they are not alike. */
function phaseOf(sheet: Features, first: Features, axis: Axis, period: number): number {
  const scores = new Float64Array(Math.ceil(period));
  for (const lane of LANES) {
    const [a, b] = [first, sheet].map((each) => profileOf(each, axis, lane, 0, each[BREADTH[axis]]));
    const count = Math.min(a.length, b.length - scores.length);
    const part = a.subarray(0, count);
    scores.forEach((_, lag) => {
      const other = b.subarray(lag, lag + count);
      scores[lag] += dot(part, other) / (Math.sqrt(dot(part, part) * dot(other, other)) || 1) / LANES.length;
    });
  }
  const highest = Math.max(...scores);
  return highest > LEAST_AGREEMENT ? scores.indexOf(highest) : NaN;
}

/** The covariance of brightness and detail between `a`, and `b` from (dx, dy) on. */
function correlation(a: Features, b: Features, dx: number, dy: number): number {
  [dx, dy] = [Math.round(dx), Math.round(dy)];
  const [width, height] = [Math.min(a.width, b.width - dx), Math.min(a.height, b.height - dy)];
  let total = 0;
  for (const lane of LANES) {
    let [sumA, sumB, products, count] = [0, 0, 0, 0];
    for (let y = 0; y < height; y++) {
      for (let x = y % 3; x < width; x += 3, count++) {
        const p = (a.pixels[y * a.width + x] >>> (8 * lane)) & 255;
        const q = (b.pixels[(y + dy) * b.width + x + dx] >>> (8 * lane)) & 255;
        sumA += p;
        sumB += q;
        products += p * q;
      }
    }
    // Detail varies less than brightness, and tells more about where the joints are.
    if (count > 0) total += (lane === 0 ? 1 : 16) * (products / count - (sumA * sumB) / count ** 2);
  }
  return total;
}
