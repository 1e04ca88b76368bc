import type { Box, Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { hash } from '../../numeric/random';
import type { Kernel } from '../../runtime/work';
import { withComplexPlane } from '../../numeric/fft/complex-plane';

/** White noise over the whole result, which is convolved block by block with one filter after another. */
export interface NoiseField extends Size {
  seed: number;
  /** After how many pixels the noise repeats. Where that is the field's side, the result tiles. */
  period: Size;
  /** The size of each transform. */
  fftSize: Size;
  /** The parts of the field that one transform each can fill. */
  blocks: Box[];
  /** The transform of the present filter. */
  response: Float32Array;
  /** The filtered noise. */
  values: Float32Array;
}

/**
 * A chunk is two blocks, as the real and imaginary parts of one complex plane, which a real filter keeps apart.
 * A block lies at the plane's bottom right, where the circular convolution has not wrapped (overlap-save).
 */
const kernel: Kernel<NoiseField> = {
  name: 'spectral-noise',
  run(field, chunk, checkpoint) {
    const { width, height } = field.fftSize;
    const blocks = field.blocks.slice(2 * chunk, 2 * chunk + 2);
    withComplexPlane(field.fftSize, checkpoint, (plane) => {
      const parts = [plane.values.subarray(0, width * height), plane.values.subarray(width * height)];
      parts.forEach((part, i) => (blocks[i] ? drawNoise(part, blocks[i], field, checkpoint) : part.fill(0)));
      plane.filter(field.response);
      blocks.forEach((block, i) => {
        for (let y = 0; y < block.height; y++) {
          checkpoint();
          const end = (height - block.height + y + 1) * width;
          field.values.set(parts[i].subarray(end - block.width, end), (block.y + y) * field.width + block.x);
        }
      });
    });
  },
};

export default kernel;

/** Uniform noise from -1 to 1, keyed by its position in the field, so that blocks agree where they overlap. */
function drawNoise(
  part: Float32Array,
  block: Box,
  { fftSize, period, seed }: NoiseField,
  checkpoint: () => void,
): void {
  const keysAlong = (end: number, length: number, repeat: number, axis: number) =>
    Int32Array.from({ length }, (_, i) => hash(seed, wrap(end - length + i, repeat), axis));
  const columns = keysAlong(block.x + block.width, fftSize.width, period.width, 0);
  const rows = keysAlong(block.y + block.height, fftSize.height, period.height, 1);
  for (let y = 0; y < rows.length; y++) {
    checkpoint();
    const line = part.subarray(y * columns.length);
    for (let x = 0, row = rows[y]; x < columns.length; x++) {
      // Both keys are well mixed, so one more round will do, at a quarter of the cost of a whole hash.
      const sum = (columns[x] + row) | 0;
      const once = Math.imul(sum ^ (sum >>> 16), 0x21f0aaad);
      line[x] = Math.imul(once ^ (once >>> 15), 0x735a2d97) * 2 ** -31;
    }
  }
}
