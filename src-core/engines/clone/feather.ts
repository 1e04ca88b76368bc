import type { Box } from '../../numeric/box';
import { squaredDistances } from '../../numeric/distance';
import type { Mask } from '../../image/mask';
import { hasAlpha, type Raster } from '../../image/raster';

export interface Softness {
  hardness: number;
  opacity: number;
  /** The brush's diameter. By default it is the width of the mask's widest part. */
  brushSize?: number;
}

/**
 * How much of the copy each pixel of `box` takes, from 0 to 1. It rises from the mask's edge inwards, over the part of
 * the brush's radius that is not hard. The picture's border is no edge.
 */
export function coverageOf(mask: Mask, box: Box, { hardness, opacity, brushSize }: Softness): Float32Array {
  const inMask = (i: number) => (box.y + Math.floor(i / box.width)) * mask.width + box.x + (i % box.width);
  const coverage = squaredDistances(box, (i) => mask.samples[inMask(i)] === 0);
  const deepest = Math.sqrt(coverage.reduce((most, squared) => Math.max(most, squared), 0));
  const feather = (1 - hardness) * Math.min(deepest, (brushSize ?? Infinity) / 2);
  for (let i = 0; i < coverage.length; i++) {
    const depth = Math.sqrt(coverage[i]);
    if (depth === 0) continue;
    const t = depth === Infinity ? 1 : Math.min(1, depth / feather);
    coverage[i] = opacity * t * t * (3 - 2 * t);
  }
  return coverage;
}

/** Lets `under` show through `copy` wherever the coverage is below 1. Colours are weighted by their alpha. */
export function fadeInto(copy: Raster, under: Raster, box: Box, coverage: Float32Array): void {
  const { samples, channels, width } = copy;
  const alpha = hasAlpha(copy) ? channels - 1 : -1;
  const rounding = copy.depth === 32 ? 0 : 0.5;
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, at = ((box.y + y) * width + box.x) * channels; x < box.width; x++, i++, at += channels) {
      const share = coverage[i];
      if (share === 0 || share === 1) continue;
      const above = alpha < 0 ? share : share * samples[at + alpha];
      const below = alpha < 0 ? 1 - share : (1 - share) * under.samples[at + alpha];
      for (let c = 0; c < channels; c++) {
        const weight = c === alpha ? share : above / (above + below || 1);
        samples[at + c] = under.samples[at + c] + weight * (samples[at + c] - under.samples[at + c]) + rounding;
      }
    }
  }
}
