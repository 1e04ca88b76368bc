import type { Arena } from '../../runtime/arena';
import { addressOf, type Address } from '../../runtime/wasm';
import { whiteOf, type Raster } from '../raster';
import bindSeams from './seams.generated';

/**
 * Gives a function that adds a correction field to `count` pixels of the raster, at most `longest`, from `position` on.
 * For each pixel, `marks` has a byte, which is zero if the pixel stays as it is, and `field` has `CELL_FLOATS` floats.
 */
export function fieldAdder(arena: Arena, raster: Raster, longest: number) {
  const { samples, channels } = raster;
  const floats = arena.take(Float32Array, longest * channels);
  const { addToSamples } = bindSeams(arena.memory);
  const white = whiteOf(raster);
  return (position: number, count: number, marks: Address<Uint8Array>, field: Address<Float32Array>): void => {
    floats.set(samples.subarray(position * channels, (position + count) * channels));
    addToSamples(addressOf(floats), channels, white, marks, field, count);
    samples.set(floats.subarray(0, count * channels), position * channels);
  };
}
