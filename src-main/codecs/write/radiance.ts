import type { Raster } from '#core/image/raster';
import { concatenate, latin1 } from '../bytes';
import type { WriterOptions } from './options';

const MIN_RUN = 4;
const MAX_RUN = 127;

/** Linear RGB floats as Radiance RGBE: three mantissas of 8 bits with one exponent. Negative values become 0. */
export function writeRadiance({ width, height, samples }: Raster, { metadata }: WriterOptions = {}): Uint8Array {
  const lines = ['#?RADIANCE', ...(metadata?.radianceLines ?? []), 'FORMAT=32-bit_rle_rgbe'];
  const parts: Uint8Array[] = [latin1(`${lines.join('\n')}\n\n-Y ${height} +X ${width}\n`)];
  for (let y = 0; y < height; y++) {
    const row = new Uint8Array(4 * width);
    for (let x = 0, i = 3 * width * y; x < width; x++, i += 3) {
      const largest = Math.max(samples[i], samples[i + 1], samples[i + 2]);
      if (!(largest > 1e-32)) continue;
      // The largest mantissa has to round to 255 at most.
      const exponent = Math.min(127, Math.floor(Math.log2(largest / 255.5)) + 9);
      const scale = 2 ** (8 - exponent);
      for (let c = 0; c < 3; c++) row[4 * x + c] = Math.min(255, Math.max(0, samples[i + c] * scale + 0.5));
      row[4 * x + 3] = exponent + 128;
    }
    // The format has run lengths only for these widths.
    parts.push(width >= 8 && width < 2 ** 15 ? withRuns(row, width) : row);
  }
  return concatenate(parts);
}

/** Each of the four channels in turn, as runs of one byte and stretches of literal bytes. */
function withRuns(row: Uint8Array, width: number): Uint8Array {
  const packed = new Uint8Array(4 + 2 * row.length);
  packed.set([2, 2, width >> 8, width]);
  let o = 4;
  for (let channel = 0; channel < 4; channel++) {
    // Where the count of the open stretch of literals is, or 0.
    let countAt = 0;
    for (let x = 0; x < width;) {
      const value = row[4 * x + channel];
      let run = 1;
      while (run < MAX_RUN && x + run < width && row[4 * (x + run) + channel] === value) run++;
      if (run >= MIN_RUN) {
        packed[o++] = 128 + run;
        countAt = 0;
        x += run;
      } else {
        if (countAt === 0 || packed[countAt] === 128) countAt = o++;
        packed[countAt]++;
        x++;
      }
      packed[o++] = value;
    }
  }
  return packed.slice(0, o);
}
