import type { Box, Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { sharedArray } from '../../runtime/shared-memory';
import type { Work } from '../../runtime/work';
import { paddedSide, withComplexPlane } from '../../numeric/fft/complex-plane';
import filterBlocks from './spectral-noise.kernel';

/** Filters one sheet of white noise, block by block, with one filter after another. */
export interface Sheet extends Size {
  seed: number;
  /** After how many pixels the noise repeats. Where that is the sheet's side, the result tiles. */
  period: Size;
  plane: Size;
  /** The parts of the sheet that one plane each can fill. */
  blocks: Box[];
  /** The transform of the present filter. */
  response: Float32Array;
  /** The filtered noise. */
  values: Float32Array;
}

const [SMALL_PLANE, LARGEST_PLANE] = [256, 2048];
const BLOCKS_AT_A_TIME = 32;

export function createSheet(size: Size, filter: Size, wrap: Wrap, seed: number): Sheet {
  const side = (name: keyof Size) =>
    paddedSide(Math.min(size[name] + filter[name] - 1, LARGEST_PLANE, Math.max(SMALL_PLANE, 4 * filter[name])));
  const plane = { width: side('width'), height: side('height') };
  const [stepX, stepY] = [plane.width - filter.width + 1, plane.height - filter.height + 1];
  const blocks: Box[] = [];
  for (let y = 0; y < size.height; y += stepY) {
    for (let x = 0; x < size.width; x += stepX) {
      blocks.push({ x, y, width: Math.min(stepX, size.width - x), height: Math.min(stepY, size.height - y) });
    }
  }
  const period = {
    width: size.width + (wrap.x ? 0 : plane.width),
    height: size.height + (wrap.y ? 0 : plane.height),
  };
  const response = sharedArray(Float32Array, 2 * plane.width * plane.height);
  const values = sharedArray(Float32Array, size.width * size.height);
  return { ...size, seed, period, plane, blocks, response, values };
}

/** Overwrites the sheet's values with its noise, convolved with `taps`. */
export async function filterSheet(sheet: Sheet, taps: Float32Array, filter: Size, work: Work): Promise<void> {
  withComplexPlane(sheet.plane, work.checkpoint, (plane) => {
    plane.loadPadded(taps, filter);
    plane.transform('forward');
    sheet.response.set(plane.values);
  });
  for (let first = 0; first < sheet.blocks.length; first += BLOCKS_AT_A_TIME) {
    const blocks = sheet.blocks.slice(first, first + BLOCKS_AT_A_TIME);
    await work.parallelFor(filterBlocks, { ...sheet, blocks }, Math.ceil(blocks.length / 2));
    work.progress((first + blocks.length) / sheet.blocks.length);
  }
}
