import { colourChannels, hasAlpha, type Raster } from '../../../image/raster';

/** The visible values of one colour channel. */
export interface Levels {
  lowest: number;
  highest: number;
  mean: number;
  /** What makes storing a value round it: a half for integer samples. */
  rounding: number;
}

export function measureLevels(raster: Raster, checkpoint: () => void): Levels[] {
  const { samples, channels, width, height } = raster;
  const transparent = hasAlpha(raster);
  return Array.from({ length: colourChannels(raster) }, (_, channel) => {
    let [lowest, highest, sum, count] = [Infinity, -Infinity, 0, 0];
    for (let y = 0; y < height; y++) {
      checkpoint();
      for (let at = y * width * channels, end = at + width * channels; at < end; at += channels) {
        if (transparent && samples[at + channels - 1] === 0) continue;
        const value = samples[at + channel];
        if (value < lowest) lowest = value;
        if (value > highest) highest = value;
        sum += value;
        count++;
      }
    }
    const rounding = raster.depth === 32 ? 0 : 0.5;
    return count > 0 ? { lowest, highest, mean: sum / count, rounding } : { lowest: 0, highest: 0, mean: 0, rounding };
  });
}

/** A corrected value, ready to store. It never rings past what the picture held. */
export function fit(value: number, { lowest, highest, rounding }: Levels): number {
  return (value < lowest ? lowest : value > highest ? highest : value) + rounding;
}
