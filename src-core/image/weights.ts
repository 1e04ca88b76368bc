import type { Size } from '../numeric/box';
import { createRaster, type Raster } from './raster';
import type { SourceMap } from './source-map';

const PER_SPLAT = 4;

/** The endings of the files that `drawWeights` gives. */
export function weightEndings(textures: number): string[] {
  const numbered = (word: string, length: number) => Array.from({ length }, (_, i) => `${word}_${i + 1}`);
  return [...numbered('weight', textures), ...numbered('splat', Math.ceil(textures / PER_SPLAT))];
}

/**
 * A grey map of where each texture of a mix lies, and then the same, four to an RGBA splat map. They sum to white at
 * every pixel. A mix without a source map is an even one, which has its `shares` everywhere.
 */
export function drawWeights(size: Size, shares: readonly number[], map?: SourceMap): Raster[] {
  const weights = shares.map(() => createRaster(size, { channels: 1, depth: 8 }));
  if (map) {
    for (let y = 0, i = 0; y < size.height; y++) {
      const row = Math.floor(((y + 0.5) * map.height) / size.height) * map.width;
      for (let x = 0; x < size.width; x++, i++) {
        const input = map.input[row + Math.floor(((x + 0.5) * map.width) / size.width)];
        weights[Math.max(0, input - 1)].samples[i] = 255;
      }
    }
  } else {
    // Rounding the running total keeps the sum exact.
    let total = 0;
    shares.forEach((share, k) =>
      weights[k].samples.fill(-Math.round(255 * total) + Math.round(255 * (total += share))),
    );
  }
  const splats = Array.from({ length: Math.ceil(shares.length / PER_SPLAT) }, () =>
    createRaster(size, { channels: PER_SPLAT, depth: 8 }),
  );
  weights.forEach(({ samples }, k) => {
    const splat = splats[Math.floor(k / PER_SPLAT)].samples;
    for (let i = 0; i < samples.length; i++) splat[i * PER_SPLAT + (k % PER_SPLAT)] = samples[i];
  });
  return [...weights, ...splats];
}
