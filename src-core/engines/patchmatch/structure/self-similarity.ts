import type { Box, Point } from '../../../numeric/box';
import { addressOf } from '../../../runtime/wasm';
import { Aligner } from './align';
import type { Analysis } from './analysis';

/** The side of a window that is compared with its neighbourhood, and of the square of shifts that are tried. */
export const WINDOW = 32;
const SHIFTS = 56;
const SAMPLES = 110;
const MIN_CORRELATION = 0.55;
/** Anything is like itself a few pixels on. */
const MIN_SHIFT = 5;
const SLIDE = 10;
const DIRECTIONS = 40;

type Peak = Point & { score: number };

/** Up to two shifts, in pixels of the finest level, under which a window repeats: peaks of its autocorrelation. */
export function repeatingShifts(analysis: Analysis, window: Box): Peak[] {
  const { arena, scale } = analysis;
  const release = arena.mark();
  const { samples, count } = new Aligner(analysis, window, SAMPLES);
  const peaks: Peak[] = [];
  if (count >= SAMPLES / 5) {
    const wasm = analysis.wasm();
    const half = SHIFTS / 2;
    const width = window.width + SHIFTS;
    const height = window.height + SHIFTS;
    const plane = arena.take(Float32Array, width * height);
    const scores = arena.take(Float32Array, SHIFTS * SHIFTS);
    wasm.readDetail(window.x - half, window.y - half, width, height, addressOf(plane));
    wasm.correlateShifts(
      addressOf(samples),
      count,
      addressOf(plane),
      width,
      window.x,
      window.y,
      SHIFTS,
      addressOf(scores),
    );
    for (let i = SHIFTS; i < scores.length - SHIFTS; i++) {
      if (scores[i] < MIN_CORRELATION || !isPeak(scores, i)) continue;
      const x = (i % SHIFTS) - half;
      const y = Math.floor(i / SHIFTS) - half;
      if (Math.abs(x + 0.5) < half - 1 && Math.hypot(x, y) >= MIN_SHIFT)
        peaks.push({ x: scale * x, y: scale * y, score: scores[i] });
    }
    const slide = slideOf(scores);
    if (slide) peaks.push({ ...slide, x: scale * slide.x, y: scale * slide.y });
  }
  release();
  // A shift's multiples and its reverse lead to the same fill, so the second lies in another direction.
  const [best, ...rest] = peaks.sort((a, b) => b.score - a.score);
  return best ? [best, ...rest.filter((peak) => sineBetween(peak, best) > 0.3).slice(0, 1)] : [];
}

/** Along lines the correlation has a ridge and no peak. This is the ridge's point at `SLIDE` pixels from the middle. */
function slideOf(scores: Float32Array): Peak | undefined {
  let best = { x: 0, y: 0, score: MIN_CORRELATION };
  let sum = 0;
  for (let k = 0; k < DIRECTIONS; k++) {
    const x = Math.round(SLIDE * Math.cos((Math.PI * k) / DIRECTIONS));
    const y = Math.round(SLIDE * Math.sin((Math.PI * k) / DIRECTIONS));
    const middle = (SHIFTS + 1) * (SHIFTS / 2);
    const score = Math.max(scores[middle + y * SHIFTS + x], scores[middle - y * SHIFTS - x]);
    sum += score;
    if (score > best.score) best = { x, y, score };
  }
  return best.score > MIN_CORRELATION && sum / DIRECTIONS < best.score / 2 ? best : undefined;
}

function isPeak(scores: Float32Array, i: number): boolean {
  for (let row = i - SHIFTS; row <= i + SHIFTS; row += SHIFTS) {
    if (scores[row - 1] > scores[i] || scores[row] > scores[i] || scores[row + 1] > scores[i]) return false;
  }
  return true;
}

export function sineBetween(a: Point, b: Point): number {
  return Math.abs(a.x * b.y - a.y * b.x) / (Math.hypot(a.x, a.y) * Math.hypot(b.x, b.y));
}
