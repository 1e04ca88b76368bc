import type { Raster } from '../../image/raster';
import { readRow, type ChannelWeights } from './heights';

const ROWS = 96;
const RUN = 48;
/** Noise is the same everywhere and grit is not, so the calmest runs of pixels tell the noise. */
const CALM_QUANTILE = 0.1;
/** With white at 1. More than this is the surface's own grit. */
const MAX_NOISE = 0.03;

/** The deviation of a picture's white noise, by Immerkær's 3x3 operator, which is blind to slopes and straight edges. */
export function noiseLevel(raster: Raster, weights: ChannelWeights): number {
  const { width, height } = raster;
  const rows = [0, 1, 2].map(() => new Float32Array(width));
  const levels: number[] = [];
  for (let y = 0; y + 2 < height; y += Math.ceil(height / ROWS)) {
    rows.forEach((row, below) => readRow(raster, weights, y + below, row));
    const bend = (x: number) => rows[0][x] - 2 * rows[1][x] + rows[2][x];
    for (let start = 1; start + RUN < width; start += RUN) {
      let sum = 0;
      for (let x = start; x < start + RUN; x++) sum += Math.abs(bend(x - 1) - 2 * bend(x) + bend(x + 1));
      // Clipped or transparent parts have no noise to tell of.
      if (sum > 0) levels.push((Math.sqrt(Math.PI / 2) * sum) / (6 * RUN));
    }
  }
  return Math.min(MAX_NOISE, Float32Array.from(levels).sort()[Math.floor(CALM_QUANTILE * levels.length)] ?? 0);
}
