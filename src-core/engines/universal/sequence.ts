import { luma } from '../../image/colour';
import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { SimulationSettings } from './settings';

/** The fewest pixels, and phrases, that an excerpt takes in one run. */
const MIN_RUN_PIXELS = 4096;
const MIN_RUN_PHRASES = 4;
const MAX_RUNS = 16;

/**
 * `length` pixels of a scan. More than it has repeats it. Fewer are taken in runs from all along it, where the
 * thesis takes its start, which would make a small share of a mix show one corner of its texture only.
 */
export function excerpt(
  order: Uint32Array,
  length: number,
  { phraseLength, vectorSize }: SimulationSettings,
): Uint32Array {
  if (length === order.length) return order;
  const positions = new Uint32Array(length);
  const wanted = Math.max(MIN_RUN_PIXELS, MIN_RUN_PHRASES * phraseLength, length / MAX_RUNS);
  const runLength = length > order.length ? order.length : Math.ceil(wanted / vectorSize) * vectorSize;
  const count = Math.ceil(length / runLength);
  const gap = (order.length - length) / count;
  for (let i = 0, at = 0; i < count; i++, at += runLength) {
    const from = gap < 0 ? 0 : at + Math.floor(((i + 0.5) * gap) / vectorSize) * vectorSize;
    positions.set(order.subarray(from, from + Math.min(runLength, length - at)), at);
  }
  return positions;
}

/** What the parser sees of those pixels: grey levels, or prediction errors, and in steps if the quantizer says so. */
export function symbolsOf(
  texture: Raster,
  positions: Uint32Array,
  { predictor, quantizer, tolerance }: Pick<SimulationSettings, 'predictor' | 'quantizer' | 'tolerance'>,
  checkpoint: () => void,
): Int16Array {
  const { black, scale } = greyScale(texture, positions, checkpoint);
  const white = whiteOf(texture);
  const step = quantizer === 'levels' ? Math.max(1, 2 * tolerance) : 1;
  const symbols = new Int16Array(positions.length);
  for (let i = 0, previous = 0; i < positions.length; i++) {
    if ((i & 0xffff) === 0) checkpoint();
    const grey = Math.round((brightness(texture, positions[i], white) - black) * scale);
    symbols[i] = Math.round((predictor ? grey - previous : grey) / step);
    previous = grey;
  }
  return symbols;
}

/** 16-bit and float pictures often use little of their range, or exceed white, so their own is mapped to 0-255. */
function greyScale(texture: Raster, positions: Uint32Array, checkpoint: () => void) {
  if (texture.depth === 8) return { black: 0, scale: 1 };
  const white = whiteOf(texture);
  let lowest = Infinity;
  let highest = -Infinity;
  for (let i = 0; i < positions.length; i++) {
    if ((i & 0xffff) === 0) checkpoint();
    const value = brightness(texture, positions[i], white);
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return { black: lowest, scale: highest > lowest ? 255 / (highest - lowest) : 0 };
}

/** Luminance over black, so that colour hidden under transparency has no effect. */
export function brightness(texture: Raster, position: number, white: number): number {
  const { samples, channels } = texture;
  const at = position * channels;
  const value = channels < 3 ? samples[at] : luma(samples[at], samples[at + 1], samples[at + 2]);
  return hasAlpha(texture) ? (value * samples[at + channels - 1]) / white : value;
}
