import { normalise } from '../../image/normals';
import { colourChannels, hasAlpha, type Raster } from '../../image/raster';
import { addressOf } from '../../runtime/wasm';
import bindBorderEffects from './border-effects.generated';
import type { Band } from './borders';
import { LABEL_BITS, LABEL_MASK, POINT_LENGTH, WEIGHT_ONE } from './layout';

/** The pixels along the borders, by their index in the picture, and the blend of each (see layout.ts). */
export interface Feather {
  pixels: Int32Array;
  blends: Uint16Array;
}

/** The band's pixels that are within half of `softness` of a border. */
export function featherOf({ arena, width, wrap, top, bottom, labels, points }: Band, softness: number): Feather {
  // The branchless loop writes one entry past the last that it keeps.
  const pixels = arena.take(Int32Array, labels.length + 1);
  const blends = arena.take(Uint16Array, labels.length);
  const nearest = arena.take(Uint16Array, labels.length);
  const count = bindBorderEffects(arena.memory).findFeather(
    addressOf(points),
    addressOf(labels),
    addressOf(nearest),
    addressOf(pixels),
    addressOf(blends),
    points.length / POINT_LENGTH,
    width,
    top,
    bottom,
    wrap.x,
    softness / 2,
  );
  return { pixels: pixels.subarray(0, count), blends };
}

/**
 * Blends each pixel with the layer across its border, with premultiplied alpha, so that a hidden colour stays hidden.
 */
export function applyFeather(result: Raster, layers: Raster[], { pixels, blends }: Feather): void {
  const { samples, channels } = result;
  const colours = colourChannels(result);
  const withAlpha = hasAlpha(result);
  const rounding = result.depth === 32 ? 0 : 0.5;
  for (let i = 0; i < pixels.length; i++) {
    const at = pixels[i] * channels;
    const other = layers[(blends[i] & LABEL_MASK) - 1].samples;
    let weight = (blends[i] >> LABEL_BITS) / WEIGHT_ONE;
    if (withAlpha) {
      const alpha = samples[at + colours] + weight * (other[at + colours] - samples[at + colours]);
      samples[at + colours] = alpha + rounding;
      if (alpha > 0) weight *= other[at + colours] / alpha;
    }
    for (let c = at; c < at + colours; c++) samples[c] += weight * (other[c] - samples[c]) + rounding;
  }
}

/** Brings the blended normals back to unit length. */
export function normaliseFeather(normals: Raster, { pixels }: Feather): void {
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
