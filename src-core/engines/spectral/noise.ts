import type { Box, Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import { paddedSide, withComplexPlane } from '../../numeric/fft/complex-plane';
import filterBlocks, { type NoiseField } from './spectral-noise.kernel';

/**
 * A transform is about four times as long as the filter, within these limits, unless a shorter one covers the field.
 */
const MIN_FFT_SIDE = 256;
const MAX_FFT_SIDE = 2048;
const BLOCKS_AT_A_TIME = 32;

export function createNoiseField(size: Size, filter: Size, wrap: Wrap, seed: number): NoiseField {
  const side = (name: keyof Size) =>
    paddedSide(Math.min(size[name] + filter[name] - 1, MAX_FFT_SIDE, Math.max(MIN_FFT_SIDE, 4 * filter[name])));
  const fftSize = { width: side('width'), height: side('height') };
  const [stepX, stepY] = [fftSize.width - filter.width + 1, fftSize.height - filter.height + 1];
  const blocks: Box[] = [];
  for (let y = 0; y < size.height; y += stepY) {
    for (let x = 0; x < size.width; x += stepX) {
      blocks.push({ x, y, width: Math.min(stepX, size.width - x), height: Math.min(stepY, size.height - y) });
    }
  }
  const period = {
    width: size.width + (wrap.x ? 0 : fftSize.width),
    height: size.height + (wrap.y ? 0 : fftSize.height),
  };
  const response = sharedArray(Float32Array, 2 * fftSize.width * fftSize.height);
  const values = sharedArray(Float32Array, size.width * size.height);
  return { ...size, seed, period, fftSize, blocks, response, values };
}

/** Overwrites the field's values with its noise, convolved with `taps`. */
export async function filterNoise(field: NoiseField, taps: Float32Array, filter: Size, work: Work): Promise<void> {
  withComplexPlane(field.fftSize, work.checkpoint, (plane) => {
    plane.loadPadded(taps, filter);
    plane.transform('forward');
    field.response.set(plane.values);
  });
  for (let first = 0; first < field.blocks.length; first += BLOCKS_AT_A_TIME) {
    const blocks = field.blocks.slice(first, first + BLOCKS_AT_A_TIME);
    await work.parallelFor(filterBlocks, { ...field, blocks }, Math.ceil(blocks.length / 2));
    work.progress((first + blocks.length) / field.blocks.length);
  }
}
