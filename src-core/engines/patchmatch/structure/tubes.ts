// Fills the band along a curve from the curve's known part, turned to follow it (after Sun et al., structure propagation).
import type { Point } from '../../../numeric/box';
import { translation } from '../../../numeric/matrix3';
import { hashUnit } from '../../../numeric/random';
import { addressOf } from '../../../runtime/wasm';
import type { Claims } from './claims';
import { COLOUR_FLOATS, COLUMN_USABLE, COLUMN_WANTED, FRAME_FLOATS } from './layout';
import type { Path } from './paths';
import { taperOf, type Taper } from './taper';

/** A band along a path. Its column s is the line across frame s. */
export interface Tube {
  path: Path;
  /** How far it reaches against the path's normal, and with it. */
  left: number;
  right: number;
  /** For each column, the label of the claims' transform that fills it, or 0. */
  labels: Uint16Array;
  /** See `patternOf`. */
  pattern: number;
}

/** Columns that are copied together. */
interface Run {
  at: number;
  source: number;
  length: number;
}

/** How much each column differs from one of them. */
type Compare = (column: number) => Float32Array;

const MAX_RADIUS = 20;
/** A tube takes in what changes this many times more across the path than along it, in squared gradient. */
const ANISOTROPY = 4;
/** It also takes in up to this many pixels of what changes little beside the edge's contrast, so that PatchMatch sees both sides. */
const QUIET_RADIUS = 13;
const QUIET = 0.2;
/** The lengths of run that are tried. Long runs have fewer seams, and short ones fit between junctions. */
const RUN_LENGTHS = [48, 24, 12, 4];
/** One transform serves this many columns. */
const SEGMENT = 4;
const MAX_SNAP = 0.3;
/** A pattern is looked for within so many columns of a plain one, and differs from it by that much of the contrast. */
const PATTERN_LENGTH = 60;
const PATTERN_CONTRAST = 0.3;
const NOISE = 8;

export function planTube(path: Path, claims: Claims, seed: number): Tube {
  const { analysis } = path;
  const { arena } = analysis;
  const wasm = analysis.wasm();
  const release = arena.mark();
  const count = path.frames.length / FRAME_FLOATS;
  const frames = arena.take(Float32Array, path.frames.length);
  frames.set(path.frames);
  const lanes = 2 * MAX_RADIUS + 1;
  const strip = arena.take(Float32Array, COLOUR_FLOATS * lanes * count);
  wasm.readStrip(addressOf(frames), count, MAX_RADIUS, addressOf(strip));
  const energies = arena.zeros(Float32Array, 4 * lanes);
  wasm.measureStrip(addressOf(strip), count, lanes, addressOf(energies));
  const left = radiusOf(path, energies, -1);
  const right = radiusOf(path, energies, 1);

  const kinds = arena.take(Uint8Array, count);
  // A source keeps as far from the hole as `drawClaims` demands.
  const margin = Math.ceil(4 / analysis.scale);
  wasm.classifyColumns(
    addressOf(frames),
    count,
    left,
    right,
    margin,
    addressOf(analysis.wanted),
    addressOf(analysis.usable),
    analysis.stride,
    addressOf(kinds),
  );
  const compare: Compare = (column) => {
    const differences = arena.take(Float32Array, count);
    wasm.compareColumns(
      addressOf(strip, COLOUR_FLOATS * (MAX_RADIUS - left)),
      count,
      lanes,
      left + right + 1,
      column,
      addressOf(differences),
    );
    return differences;
  };
  const labels = new Uint16Array(count);
  const taper = taperOf(strip, lanes, kinds, left, right);
  const pattern = patternOf(kinds, compare, path.contrast);
  for (const run of pattern <= path.maxPattern ? chooseRuns(kinds, margin, compare, seed) : [])
    labelRun(path, run, taper, claims, labels);
  release();
  return { path, left, right, labels, pattern };
}

function radiusOf({ minRadius, maxRadius, contrast }: Path, energies: Float32Array, side: number): number {
  let best = minRadius;
  for (let t = minRadius + 1, sum = 0, most = 0; t <= Math.min(maxRadius, MAX_RADIUS - 2); t++) {
    const at = 4 * (MAX_RADIUS + side * t);
    const across = energies[at];
    const along = energies[at + 1];
    const isQuiet = t <= QUIET_RADIUS && along < (QUIET * contrast) ** 2 * energies[at + 2];
    sum += isQuiet ? 0.1 : Math.min(0.7, Math.log(across / along / ANISOTROPY));
    if (sum > most) {
      most = sum;
      best = t;
    }
  }
  return best;
}

/**
 * The fraction of a line that a pattern takes up, such as slots, joints or patches of light. A tube would copy its
 * plainest stretch over and over. A ragged edge has no such stretch, and a single junction is no pattern.
 */
function patternOf(kinds: Uint8Array, compare: Compare, contrast: number): number {
  const usable = [...kinds.keys()].filter((s) => kinds[s] & COLUMN_USABLE);
  if (usable.length < PATTERN_LENGTH) return 0;
  const fractions = [0.1, 0.25, 0.4, 0.6, 0.75, 0.9].map((t) => {
    const column = usable[Math.floor(t * usable.length)];
    const differences = compare(column);
    const near = Float32Array.from(
      usable.filter((s) => Math.abs(s - column) < PATTERN_LENGTH),
      (s) => differences[s],
    );
    const limit = Math.max((PATTERN_CONTRAST * contrast + NOISE) ** 2, 5 * near.toSorted()[near.length >> 2]);
    const starts = near.filter((value, k) => value > limit && !(near[k - 1] > limit));
    return starts.length < 2 ? 0 : near.filter((value) => value > limit).length / near.length;
  });
  return fractions.sort((a, b) => a - b)[3];
}

/** Covers each gap with runs of usable columns that look like those beside it, and like the run before. */
function chooseRuns(kinds: Uint8Array, margin: number, compare: Compare, seed: number): Run[] {
  const count = kinds.length;
  /** How many columns from each on may be copied. */
  const room = new Int32Array(count + 1);
  const sources: number[] = [];
  for (let s = count - 1 - margin; s >= margin; s--) {
    if (!(kinds[s - margin] & kinds[s] & kinds[s + margin] & COLUMN_USABLE)) continue;
    room[s] = room[s + 1] + 1;
    sources.push(s);
  }
  sources.reverse();
  const runs: Run[] = [];
  const uses = new Uint8Array(count);
  for (let start = 0, end; start < count && sources.length >= 4; start = end + 1) {
    for (end = start; end < count && kinds[end] & COLUMN_WANTED;) end++;
    if (end === start) continue;
    const from = Math.max(0, start - 2);
    const to = Math.min(count, end + 2);
    const sides = [sources.filter((s) => s < from).slice(-21), sources.filter((s) => s >= to).slice(0, 21)];
    const [before, after] = sides.map((own, k) =>
      summedUnlikeness(own.length > 0 ? own : sides[1 - k].length > 0 ? sides[1 - k] : sources, sources, compare),
    );
    for (let at = from, previous = Math.max(0, from - 1); at < to;) {
      const joins = compare(previous);
      let best = { at, source: -1, length: 0 };
      let least = Infinity;
      for (const wish of RUN_LENGTHS) {
        const length = Math.min(wish, to - at);
        const t = (at + length / 2 - from) / (to - from);
        for (let k = 0; k < sources.length; k += 2) {
          const s = sources[k];
          if (room[s] < length) continue;
          const looks = ((1 - t) * (before[s + length] - before[s]) + t * (after[s + length] - after[s])) / length;
          const difference = looks + (joins[s] >= 0 ? joins[s] / 2 : 0) + 20;
          let cost =
            difference * (1 + 8 / wish) * (1 + 0.3 * (uses[s] + uses[s + length - 1])) * (1 + Math.abs(s - at) / 400);
          if (!(cost < least) || (cost *= 1 + 0.2 * hashUnit(seed, at, s >> 3)) >= least) continue;
          least = cost;
          best = { at, source: s, length };
        }
      }
      if (best.source < 0) break;
      runs.push(best);
      for (let k = 0; k < best.length; k++) uses[best.source + k]++;
      at += best.length;
      previous = best.source + best.length - 1;
    }
  }
  return runs;
}

/** Running sums of each source's median difference from a few of `near`. The median ignores a junction among those. */
function summedUnlikeness(near: number[], sources: number[], compare: Compare): Float64Array {
  const [a, b, c] = [0, near.length >> 1, near.length - 1].map((k) => compare(near[k]));
  const sums = new Float64Array(a.length + 1);
  for (const s of sources) sums[s + 1] = Math.max(Math.min(a[s], b[s]), Math.min(Math.max(a[s], b[s]), c[s])) || 0;
  for (let s = 0; s < a.length; s++) sums[s + 1] += sums[s];
  return sums;
}

/** A shift by whole pixels that lays the run within `MAX_SNAP` of its source's line, if there is one. It resamples nothing. */
function wholeShiftOf(frames: Float32Array, { at, source, length }: Run, scale: number): Point | undefined {
  const offsetAt = (k: number, axis: number) =>
    scale * (frames[FRAME_FLOATS * (source + k) + axis] - frames[FRAME_FLOATS * (at + k) + axis]);
  const middle = length >> 1;
  const checked = [0, middle, length - 1];
  for (const slide of [0, 1, -1]) {
    const [x, y] = [0, 1].map((axis) =>
      Math.round(offsetAt(middle, axis) + slide * frames[FRAME_FLOATS * (source + middle) + 2 + axis]),
    );
    const missAt = (k: number) =>
      (y - offsetAt(k, 1)) * frames[FRAME_FLOATS * (source + k) + 2] -
      (x - offsetAt(k, 0)) * frames[FRAME_FLOATS * (source + k) + 3];
    if (checked.every((k) => Math.abs(missAt(k)) < MAX_SNAP * scale)) return { x, y };
  }
  return undefined;
}

/** Each segment of a run is moved, turned and scaled across so that its frame lies on its source's. */
function labelRun(
  { analysis, frames }: Path,
  { at, source, length }: Run,
  taper: Taper | undefined,
  claims: Claims,
  labels: Uint16Array,
): void {
  const { scale, features } = analysis;
  const patch = claims.newPatch();
  const shift = !taper && wholeShiftOf(frames, { at, source, length }, scale);
  if (shift) return void labels.fill(claims.add(translation(shift.x, shift.y), patch), at, at + length);
  for (let k = 0; k < length; k += SEGMENT) {
    const middle = Math.min(length - 1, k + SEGMENT / 2);
    const here = FRAME_FLOATS * (at + middle);
    const there = FRAME_FLOATS * (source + middle);
    const across = taper ? taper(source + middle) / taper(at + middle) : 1;
    const [x, y, tx, ty] = frames.subarray(here);
    const [toX, toY, toTx, toTy] = frames.subarray(there);
    // The tangent goes to the source's tangent, and the normal to `across` times its normal.
    const a = toTx * tx + across * toTy * ty;
    const b = toTx * ty - across * toTy * tx;
    const c = toTy * tx - across * toTx * ty;
    const d = toTy * ty + across * toTx * tx;
    const u = x + features.x;
    const v = y + features.y;
    const transform = [
      a,
      b,
      scale * (toX + features.x - a * u - b * v),
      c,
      d,
      scale * (toY + features.y - c * u - d * v),
      0,
      0,
      1,
    ];
    labels.fill(claims.add(transform, patch), at + k, at + Math.min(length, k + SEGMENT));
  }
}
