import { colourChannels, hasAlpha, type Raster } from '../../image/raster';
import type { Borders } from './borders';
import { inside } from './planes';

/** The pixels along the borders. Each entry of `blends` is 16 * weight + the texture beyond the border, from 1. */
export interface Rim {
  pixels: Uint32Array;
  blends: Uint16Array;
}

/** The weight of the texture beyond, for a pixel whose centre lies on the border. It is just under one half. */
const ON_BORDER = 2047;
const WHOLE = 4096;

/** The pixels within half of `softness` of a border. */
export function rimOf(borders: Borders, softness: number, checkpoint: () => void): Rim {
  const { width, height, wrap, owners, points } = borders;
  const reach = softness / 2;
  const blends = new Uint16Array(owners.length);
  const pixels = new Uint32Array(Math.min(owners.length, (points.length / 4) * Math.ceil(softness) ** 2));
  let count = 0;
  for (let i = 0; i < points.length; i += 4) {
    if (i % 4096 === 0) checkpoint();
    const x = points[i];
    const y = points[i + 1];
    const a = points[i + 2] | 0;
    const b = points[i + 3] | 0;
    for (let v = Math.ceil(y - reach) | 0; v < y + reach; v++) {
      if (!wrap.y && (v < 0 || v >= height)) continue;
      const row = inside(v, height, true) * width;
      for (let u = Math.ceil(x - reach) | 0; u < x + reach; u++) {
        if (!wrap.x && (u < 0 || u >= width)) continue;
        const pixel = row + inside(u, width, true);
        const owner = owners[pixel];
        const weight = (ON_BORDER * (1 - Math.sqrt((u - x) * (u - x) + (v - y) * (v - y)) / reach)) | 0;
        if (weight <= blends[pixel] >> 4 || (owner !== a && owner !== b)) continue;
        if (blends[pixel] === 0) pixels[count++] = pixel;
        blends[pixel] = 16 * weight + a + b - owner;
      }
    }
  }
  return { pixels: pixels.subarray(0, count), blends };
}

/** Colours are weighted by their opacity, so that a hidden one stays hidden. */
export function soften(gathered: Raster, sources: Raster[], { pixels, blends }: Rim, checkpoint: () => void): void {
  const { samples, channels } = gathered;
  const [colours, withAlpha] = [colourChannels(gathered), hasAlpha(gathered)];
  const rounding = gathered.depth === 32 ? 0 : 0.5;
  for (let i = 0; i < pixels.length; i++) {
    if (i % 65_536 === 0) checkpoint();
    const at = pixels[i] * channels;
    const beyond = sources[(blends[pixels[i]] & 15) - 1].samples;
    let weight = (blends[pixels[i]] >> 4) / WHOLE;
    if (withAlpha) {
      const alpha = samples[at + colours] + weight * (beyond[at + colours] - samples[at + colours]);
      samples[at + colours] = alpha + rounding;
      if (alpha > 0) weight *= beyond[at + colours] / alpha;
    }
    for (let c = at; c < at + colours; c++) samples[c] += weight * (beyond[c] - samples[c]) + rounding;
  }
}
