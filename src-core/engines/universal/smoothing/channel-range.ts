import { colourChannels, hasAlpha, type Raster } from '../../../image/raster';

/** The range and the mean of the visible values of one colour channel. */
export interface ChannelRange {
  lowest: number;
  highest: number;
  mean: number;
  /** Added before a value is stored: a half for integer samples, which truncate, and 0 for floats. */
  rounding: number;
}

export function measureRanges(raster: Raster, checkpoint: () => void): ChannelRange[] {
  const { samples, channels, width, height } = raster;
  const transparent = hasAlpha(raster);
  return Array.from({ length: colourChannels(raster) }, (_, channel) => {
    let lowest = Infinity;
    let highest = -Infinity;
    let sum = 0;
    let count = 0;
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

/** A corrected value, ready to store. Clamping keeps the filters' ringing within the picture's own range. */
export function clampToRange(value: number, { lowest, highest, rounding }: ChannelRange): number {
  return (value < lowest ? lowest : value > highest ? highest : value) + rounding;
}
