import { SHADE, shadeDistance, shadeReader } from '../image/palette';
import { hash } from '../image/random';
import type { Raster } from '../image/raster';
import { MAX_CELL_SIZE } from './rule';

/** A photo keeps between these many cells a side: enough to learn from, and few enough for a rule to span a feature. */
const [FEWEST_CELLS, MOST_CELLS] = [96, 256];
const PAIRS = 2048;
/** Pixels a cell apart differ by up to this share of what unrelated pixels do. */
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

/** How many times pixel art was enlarged: the largest grid on which every change of colour falls. */
export function cellSizeOfArt({ width, height, channels, samples }: Raster): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let size = 0;
  for (let y = 0, at = 0; y < height && size !== 1; y++) {
    for (let i = 0; i < width * channels; i++, at++) {
      if (i >= channels && samples[at] !== samples[at - channels]) size = divisor(size, Math.floor(i / channels));
      if (y > 0 && samples[at] !== samples[at - width * channels]) size = divisor(size, y);
    }
  }
  let fitting = Math.max(1, Math.min(size, MAX_CELL_SIZE, Math.floor(Math.min(width, height) / 8)));
  while (size % fitting !== 0) fitting--;
  return fitting;
}
