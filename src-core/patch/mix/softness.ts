import { normalise } from '../../image/normals';
import { colourChannels, hasAlpha, type Raster } from '../../image/raster';
import type { Rows, Territory } from './borders';
import { inside } from './planes';

/** The pixels along the borders. Each entry of `blends` is 16 * weight + the texture beyond the border, from 1. */
export interface Rim {
  pixels: Uint32Array;
  blends: Uint16Array;
}

/** The weight of the texture beyond, for a pixel whose centre lies on the border. It is just under one half. */
const ON_BORDER = 2047;
const WHOLE = 4096;

/** The pixels of some rows that are within half of `softness` of the borders' `points`. */
export function rimOf(
  { width, wrap, owners }: Territory,
  { top, bottom }: Rows,
  points: Float32Array,
  softness: number,
): Rim {
  const reach = softness / 2;
  const first = top * width;
  const strongest = new Uint16Array((bottom - top) * width);
  const pixels = new Uint32Array(Math.min(strongest.length, (points.length / 4) * Math.ceil(softness) ** 2));
  let count = 0;
  for (let i = 0; i < points.length; i += 4) {
    const x = points[i];
    const y = points[i + 1];
    const a = points[i + 2] | 0;
    const b = points[i + 3] | 0;
    for (let v = Math.max(top, Math.ceil(y - reach) | 0); v < y + reach && v < bottom; v++) {
      for (let u = Math.ceil(x - reach) | 0; u < x + reach; u++) {
        if (!wrap.x && (u < 0 || u >= width)) continue;
        const pixel = v * width + inside(u, width, true);
        const owner = owners[pixel];
        const weight = (ON_BORDER * (1 - Math.sqrt((u - x) * (u - x) + (v - y) * (v - y)) / reach)) | 0;
        if (weight <= strongest[pixel - first] >> 4 || (owner !== a && owner !== b)) continue;
        if (strongest[pixel - first] === 0) pixels[count++] = pixel;
        strongest[pixel - first] = 16 * weight + a + b - owner;
      }
    }
  }
  const blends = new Uint16Array(count);
  for (let i = 0; i < count; i++) blends[i] = strongest[pixels[i] - first];
  return { pixels: pixels.subarray(0, count), blends };
}

/** Colours are weighted by their opacity, so that a hidden one stays hidden. */
export function soften(gathered: Raster, sources: Raster[], { pixels, blends }: Rim): void {
  const { samples, channels } = gathered;
  const [colours, withAlpha] = [colourChannels(gathered), hasAlpha(gathered)];
  const rounding = gathered.depth === 32 ? 0 : 0.5;
  for (let i = 0; i < pixels.length; i++) {
    const at = pixels[i] * channels;
    const beyond = sources[(blends[i] & 15) - 1].samples;
    let weight = (blends[i] >> 4) / WHOLE;
    if (withAlpha) {
      const alpha = samples[at + colours] + weight * (beyond[at + colours] - samples[at + colours]);
      samples[at + colours] = alpha + rounding;
      if (alpha > 0) weight *= beyond[at + colours] / alpha;
    }
    for (let c = at; c < at + colours; c++) samples[c] += weight * (beyond[c] - samples[c]) + rounding;
  }
}

/** Brings the blended normals back to unit length. */
export function normaliseRim(normals: Raster, { pixels }: Rim): void {
  const { samples, channels } = normals;
  const blended = samples.slice(0, pixels.length * channels);
  for (let i = 0; i < pixels.length; i++) {
    for (let c = 0; c < channels; c++) blended[i * channels + c] = samples[pixels[i] * channels + c];
  }
  normalise({ ...normals, width: pixels.length, height: 1, samples: blended });
  for (let i = 0; i < pixels.length; i++) {
    for (let c = 0; c < channels; c++) samples[pixels[i] * channels + c] = blended[i * channels + c];
  }
}
