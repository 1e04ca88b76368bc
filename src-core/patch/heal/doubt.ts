import type { Mask } from '../../image/mask';
import type { Canvas } from '../canvas';
import { LANES } from '../layout';
import type { Consensus } from './attempts';
import type { Region } from './regions';
import type { Stage } from './stage';

/** Attempts copy from the same places and so agree more than they know. Their variance counts this many times. */
const CAUTION = 2;
/** Both terms are summed over this many pixels of the level to each side. */
const AROUND = 4;
/** A guess that is further than this from the attempts in chroma has been tinted by an object on the rim. */
const TINT = 10;

/**
 * Writes how much of the fill's light and shade is guesswork, from 0 to 255, for the region's pixels at full size.
 * It is low where the attempts depart from the smooth guess in `blank` together, as at an edge, and high where each
 * goes its own way, as in gravel or cloud.
 */
export function recordDoubt(
  doubt: Uint8Array,
  hole: Mask,
  { box }: Region,
  { view }: Stage,
  depth: number,
  blank: Canvas,
  { mean, variance }: Consensus,
): void {
  const { width, open, pixels } = blank;
  const departure = new Float32Array(open.length);
  const tint = new Float32Array(open.length);
  for (let i = 0; i < open.length; i++) {
    if (!open[i]) continue;
    for (let lane = 0; lane < LANES / 2; lane++) {
      const squared = (mean[i * LANES + lane] - pixels[i * LANES + lane]) ** 2;
      departure[i] += squared;
      if (lane >= 2) tint[i] += squared / (TINT * (2 * AROUND + 1)) ** 2;
    }
  }
  const [noise, signal, foreign] = [variance, departure, tint].map((plane) => sumAlong(sumAlong(plane, 1), width));
  const levels = new Uint8Array(open.length);
  for (let i = 0; i < open.length; i++) {
    levels[i] = (255 * CAUTION * noise[i]) / (CAUTION * noise[i] + signal[i] + 1) / (1 + foreign[i] ** 2);
  }

  const shift = Math.log2(view.shrink) + depth;
  for (let y = box.y; y < box.y + box.height; y++) {
    const row = (((y - view.y) >> shift) - blank.box.y) * width - blank.box.x;
    for (let x = box.x, at = y * hole.width + x; x < box.x + box.width; x++, at++) {
      if (hole.samples[at]) doubt[at] = levels[row + ((x - view.x) >> shift)];
    }
  }
}

/** A canvas's margin of known pixels is zero in these planes, so one row does not run into the next. */
function sumAlong(plane: Float32Array, stride: number): Float32Array {
  const sums = new Float32Array(plane.length);
  for (let offset = -AROUND * stride; offset <= AROUND * stride; offset += stride) {
    const end = Math.min(plane.length, plane.length - offset);
    for (let i = Math.max(0, -offset); i < end; i++) sums[i] += plane[i + offset];
  }
  return sums;
}
