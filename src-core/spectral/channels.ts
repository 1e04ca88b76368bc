import { wholeOf, type Box } from '../image/box';
import { invertMask, maskBounds } from '../image/mask';
import { hash } from '../image/random';
import { colourChannels, hasAlpha, whiteOf, type PixelFormat, type Raster } from '../image/raster';
import { hiddenPixels } from '../image/transparency';
import { InputError } from '../work/errors';

/** The part of a sample that there is to learn from. */
export interface Visible {
  box: Box;
  /** Not 0 for each pixel whose colour may be anything. */
  hidden?: Uint8Array;
}

/** One channel of one sample. */
export interface Channel extends Visible {
  raster: Raster;
  offset: number;
  /** With white at 1. A large sample gives only some, from the same pixels in every channel. */
  values: Float32Array;
  sorted: Float32Array;
  mean: number;
  deviation: number;
}

const MOST_VALUES = 2 ** 18;

export function visiblePart(sample: Raster, name: string): Visible {
  const hidden = hiddenPixels(sample);
  const box = hidden ? maskBounds(invertMask(hidden)) : wholeOf(sample);
  if (!box) throw new InputError(`${name} is fully transparent, so there is nothing to grow from. Choose another.`);
  return { box, hidden: hidden?.samples };
}

/** What a raster gives to channel `index` of a result in `format`, which is at least as wide as its own. */
export function readChannel(raster: Raster, visible: Visible, format: PixelFormat, index: number): Channel {
  const colours = colourChannels(raster);
  const isAlpha = index === colourChannels(format);
  const offset = isAlpha ? colours : index % colours;
  const values = isAlpha && !hasAlpha(raster) ? Float32Array.of(1) : someValues(raster, visible, offset);
  const sorted = values.slice().sort();
  let [sum, squares] = [0, 0];
  for (let i = 0; i < sorted.length; i++) sum += sorted[i];
  const mean = sum / sorted.length;
  for (let i = 0; i < sorted.length; i++) squares += (sorted[i] - mean) ** 2;
  return { ...visible, raster, offset, values, sorted, mean, deviation: Math.sqrt(squares / sorted.length) };
}

export function quantile(sorted: Float32Array, rank: number): number {
  return sorted[Math.min(sorted.length - 1, Math.floor(rank * sorted.length))];
}

export function average(samples: Channel[], measure: (channel: Channel) => number): number {
  return samples.reduce((sum, channel) => sum + measure(channel), 0) / samples.length;
}

/** Takes one pixel from each run of visible ones, at a place that varies, so as not to fall in step with a weave. */
function someValues(raster: Raster, { hidden }: Visible, offset: number): Float32Array {
  const { samples, channels } = raster;
  const [area, white] = [raster.width * raster.height, whiteOf(raster)];
  let seen = area;
  if (hidden) for (let i = 0; i < area; i++) seen -= hidden[i] & 1;
  const run = Math.ceil(seen / MOST_VALUES);
  const values = new Float32Array(Math.floor(seen / run));
  for (let i = 0, pixel = -1, passed = 0; i < values.length; i++) {
    const wanted = i * run + (hash(0, i) % run);
    if (!hidden) pixel = wanted;
    else while (passed <= wanted) passed += 1 - (hidden[++pixel] & 1);
    const value = samples[pixel * channels + offset] / white;
    values[i] = Number.isFinite(value) ? value : (values[i - 1] ?? 0);
  }
  return values;
}
