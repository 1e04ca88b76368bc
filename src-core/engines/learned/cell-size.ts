import { enlargementOf } from '../../image/enlargement';
import { SHADE, shadeDistance, shadeReader } from '../../image/palette';
import { hash } from '../../numeric/random';
import type { Raster } from '../../image/raster';
import { MAX_CELL_SIZE } from './rule';

/** A photo keeps between these many cells a side: enough to learn from, and few enough for a rule to span a feature. */
const FEWEST_CELLS = 96;
const MOST_CELLS = 256;
const PAIRS = 2048;
/** Pixels a cell apart differ by up to this fraction of what unrelated pixels do. */
const CHANGE_PER_CELL = 0.6;

/** The largest cell across which a photo changes little. */
export function cellSizeOfPhoto(raster: Raster): number {
  const { width, height } = raster;
  const side = Math.sqrt(width * height);
  const largest = Math.min(MAX_CELL_SIZE, side / FEWEST_CELLS, Math.min(width, height) / 16);
  const read = shadeReader(raster);
  const pair = new Float32Array(2 * SHADE);
  const meanChange = (partnerOf: (pixel: number, i: number) => number) => {
    let sum = 0;
    for (let i = 0; i < PAIRS; i++) {
      const pixel = hash(0, i) % (width * height);
      read(pixel, pair.fill(0), 0, 1);
      read(partnerOf(pixel, i) % (width * height), pair, SHADE, 1);
      sum += shadeDistance(pair, 0, pair, SHADE);
    }
    return sum;
  };
  const unrelated = meanChange((_, i) => hash(1, i));
  let size = Math.max(1, Math.floor(Math.min(largest, side / MOST_CELLS)));
  const changeOver = (lag: number) => meanChange((pixel, i) => pixel + (i % 2 ? lag : lag * width));
  while (size + 1 <= largest && changeOver(size + 1) < CHANGE_PER_CELL * unrelated) size++;
  return size;
}

/** The grid of pixel art, or the largest part of it that leaves enough cells. */
export function cellSizeOfArt(raster: Raster): number {
  const { width, height } = raster;
  const size = enlargementOf(raster);
  let fitting = Math.max(1, Math.min(size, MAX_CELL_SIZE, Math.floor(Math.min(width, height) / 8)));
  while (size % fitting !== 0) fitting--;
  return fitting;
}
