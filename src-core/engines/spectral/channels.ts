import { wholeOf, type Box, type Size } from '../../numeric/box';
import { countMarked, invertMask, maskBounds, type Mask } from '../../image/mask';
import { hash } from '../../numeric/random';
import { colourChannels, hasAlpha, whiteOf, type PixelFormat, type Raster } from '../../image/raster';
import { hiddenPixels } from '../../image/transparency';
import { InputError } from '../../runtime/errors';
import type { Work } from '../../runtime/work';

/** The part of a sample that is not transparent. */
export interface VisiblePart {
  box: Box;
  /** Not 0 for each pixel whose colour may be anything. */
  hidden?: Uint8Array;
  /** The pixels from which tones are measured: all that are visible or, in a large sample, some. */
  pixels: Uint32Array;
}

/** One channel of one sample. */
export interface SampleChannel extends VisiblePart {
  raster: Raster;
  /** Of the channel within a pixel of `raster`. */
  offset: number;
  /** At `pixels`, with white at 1. */
  values: Float32Array;
  sorted: Float32Array;
  mean: number;
  deviation: number;
}

const MOST_VALUES = 2 ** 18;

export function visiblePart(sample: Raster, name: string, work: Work): VisiblePart {
  const hidden = hiddenPixels(sample);
  work.checkpoint();
  const box = hidden ? maskBounds(invertMask(hidden)) : wholeOf(sample);
  if (!box) throw new InputError(`${name} is fully transparent, so there is nothing to grow from. Choose another.`);
  return { box, hidden: hidden?.samples, pixels: stratifiedPixels(sample, hidden, work) };
}

/** What a raster gives to channel `index` of a result in `format`, which is at least as wide as its own. */
export function readChannel(raster: Raster, visible: VisiblePart, format: PixelFormat, index: number): SampleChannel {
  const colours = colourChannels(raster);
  const isAlpha = index === colourChannels(format);
  const offset = isAlpha ? colours : index % colours;
  const values = isAlpha && !hasAlpha(raster) ? Float32Array.of(1) : valuesAt(visible.pixels, raster, offset);
  const sorted = values.slice().sort();
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < sorted.length; i++) sum += sorted[i];
  const mean = sum / sorted.length;
  for (let i = 0; i < sorted.length; i++) squares += (sorted[i] - mean) ** 2;
  return { ...visible, raster, offset, values, sorted, mean, deviation: Math.sqrt(squares / sorted.length) };
}

export function quantile(sorted: Float32Array, rank: number): number {
  return sorted[Math.min(sorted.length - 1, Math.floor(rank * sorted.length))];
}

export function average(samples: SampleChannel[], measure: (channel: SampleChannel) => number): number {
  return samples.reduce((sum, channel) => sum + measure(channel), 0) / samples.length;
}

/** Stratified sampling: one pixel from each run of visible ones, jittered so as not to alias with a regular pattern. */
function stratifiedPixels(size: Size, hidden: Mask | undefined, work: Work): Uint32Array {
  work.checkpoint();
  const seen = size.width * size.height - (hidden ? countMarked(hidden, wholeOf(size)) : 0);
  const run = Math.ceil(seen / MOST_VALUES);
  const pixels = new Uint32Array(Math.floor(seen / run));
  for (let i = 0, pixel = -1, passed = 0; i < pixels.length; i++) {
    if (i % 4096 === 0) work.checkpoint();
    const wanted = i * run + (hash(0, i) % run);
    if (!hidden) pixel = wanted;
    else while (passed <= wanted) passed += 1 - (hidden.samples[++pixel] & 1);
    pixels[i] = pixel;
  }
  return pixels;
}

/** With white at 1. A value that is not finite is replaced by the one before it. */
function valuesAt(pixels: Uint32Array, raster: Raster, offset: number): Float32Array {
  const white = whiteOf(raster);
  const values = new Float32Array(pixels.length);
  for (let i = 0, last = 0; i < pixels.length; i++) {
    const value = raster.samples[pixels[i] * raster.channels + offset] / white;
    if (Number.isFinite(value)) last = value;
    values[i] = last;
  }
  return values;
}
