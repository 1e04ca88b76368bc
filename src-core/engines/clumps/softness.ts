import { normalise } from '../../image/normals';
import { colourChannels, hasAlpha, type Raster } from '../../image/raster';
import type { Band } from './borders';
import { edgingOn } from './edging';

/** The pixels along the borders. Each entry of `blends` is 16 * weight + the texture beyond the border, from 1. */
export interface Rim {
  pixels: Int32Array;
  blends: Uint16Array;
}

const WHOLE = 4096;

/** The band's pixels that are within half of `softness` of a border. */
export function rimOf({ arena, width, wrap, top, bottom, owners, points }: Band, softness: number): Rim {
  const pixels = arena.take(Int32Array, owners.length + 1);
  const [blends, strongest] = [0, 1].map(() => arena.take(Uint16Array, owners.length));
  const addresses = [points, owners, strongest, pixels, blends].map((array) => array.byteOffset);
  const shape = [points.length / 4, width, top, bottom, Number(wrap.x)];
  const count = edgingOn(arena.memory).findRim(...addresses, ...shape, softness / 2);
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
