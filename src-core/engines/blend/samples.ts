import { whiteOf, type Raster } from '../../image/raster';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindBands from './bands.generated';
import type { ChannelReader } from './channel';

/** Values that are not finite are read as 0, as one would spread through the whole pyramid. */
export function readerOf(arena: Arena, { samples, channels, depth }: Raster, channel: number): ChannelReader {
  const { readSamples } = bindBands(arena.memory);
  const step = (channels * depth) >> 3;
  return (values, first) => {
    const release = arena.mark();
    const bytes = arena.copyIn(new Uint8Array(samples.buffer, samples.byteOffset + first * step, values.length * step));
    readSamples(addressOf(values), addressOf(bytes, (channel * depth) >> 3), step, depth, values.length);
    release();
    if (depth === 32) for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = 0;
  };
}

/** No float is less than `low`. Integers are rounded and clamped, which overwrites `values`. */
export function writeChannel(
  arena: Arena,
  raster: Raster,
  channel: number,
  values: Float32Array,
  low: number,
  checkpoint: () => void,
) {
  const { samples, channels, width, depth } = raster;
  const integers = new Int32Array(values.buffer, values.byteOffset, values.length);
  if (depth !== 32) bindBands(arena.memory).roundValues(addressOf(values), whiteOf(raster), values.length);
  for (let row = 0; row < values.length; row += width) {
    checkpoint();
    const [first, end] = [row * channels + channel, row + width];
    if (depth === 32)
      for (let i = row, at = first; i < end; i++, at += channels) samples[at] = Math.max(low, values[i]);
    else for (let i = row, at = first; i < end; i++, at += channels) samples[at] = integers[i];
  }
}
