import { whiteOf, type Raster } from '../../image/raster';
import type { ChannelReader } from './channel';

/** Values that are not finite are read as 0, as one would spread through the whole pyramid. */
export function readerOf({ samples, channels, depth }: Raster, channel: number): ChannelReader {
  return (values, first) => {
    for (let i = 0, at = first * channels + channel; i < values.length; i++, at += channels) values[i] = samples[at];
    if (depth === 32) for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = 0;
  };
}

/** No sample is less than `low`. Integers are rounded, and clamped at white. */
export function writeChannel(
  raster: Raster,
  channel: number,
  values: Float32Array,
  low: number,
  checkpoint: () => void,
) {
  const { samples, channels, width, depth } = raster;
  const [high, rounding] = depth === 32 ? [Infinity, 0] : [whiteOf(raster), 0.5];
  for (let row = 0; row < values.length; row += width) {
    checkpoint();
    for (let i = row; i < row + width; i++) {
      const value = values[i];
      samples[i * channels + channel] = (value < low ? low : value > high ? high : value) + rounding;
    }
  }
}
