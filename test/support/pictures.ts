import { createMask, MARKED } from '#core/image/mask';
import { Random } from '#core/numeric/random';
import { createRaster } from '#core/image/raster';

/** A raster whose pixels are `colour(x, y)`: a number for grey, or a list of 1 to 4 samples. */
export function paint(width, height, colour, depth: 8 | 16 | 32 = 8) {
  const channels = [colour(0, 0)].flat().length as 1 | 2 | 3 | 4;
  const raster = createRaster({ width, height }, { channels, depth });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) raster.samples.set([colour(x, y)].flat(), (y * width + x) * channels);
  }
  return raster;
}

export function noise(width, height, seed = 1, channels = 3) {
  const random = new Random(seed);
  return paint(width, height, () => Array.from({ length: channels }, () => random.below(256)));
}

export function maskWhere(width, height, isMarked) {
  const mask = createMask({ width, height });
  for (let i = 0; i < mask.samples.length; i++)
    if (isMarked(i % width, Math.floor(i / width))) mask.samples[i] = MARKED;
  return mask;
}

export const inBox = (left, top, width, height) => (x, y) =>
  x >= left && x < left + width && y >= top && y < top + height;

/** A mask drawn as text, with `#` marked and `.` not. */
export function grid([text]: TemplateStringsArray) {
  const rows = text
    .trim()
    .split('\n')
    .map((row) => row.trim().split(' '));
  return maskWhere(rows[0].length, rows.length, (x, y) => rows[y][x] === '#');
}

export function pixelAt({ samples, width, channels }, x, y) {
  return Array.from<number>(samples.subarray((y * width + x) * channels, (y * width + x + 1) * channels));
}

/** How many pixels of two rasters of one size and format differ, among those for which `where` holds. */
export function countDifferences(a, b, where: (x: number, y: number) => boolean = () => true) {
  if (['width', 'height', 'channels', 'depth'].some((key) => a[key] !== b[key])) throw new Error('Unlike rasters.');
  let count = 0;
  for (let i = 0; i < a.width * a.height; i++) {
    let differs = false;
    for (let c = i * a.channels; c < (i + 1) * a.channels; c++) differs ||= a.samples[c] !== b.samples[c];
    if (differs && where(i % a.width, Math.floor(i / a.width))) count++;
  }
  return count;
}
