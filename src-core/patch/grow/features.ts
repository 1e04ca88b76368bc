import type { Size } from '../../image/box';
import { luma } from '../../image/colour';
import type { Picture } from '../../image/picture';
import { colourChannels, hasAlpha, whiteOf, type Raster } from '../../image/raster';

/** A sample as pieces are compared. A pixel's four bytes are brightness, two of colour and relief, and detail. */
export interface Features extends Size {
  pixels: Uint32Array;
}

/** Samples are brought to this contrast, so that faint and deep ones are treated like any other. */
const DEVIATION = 36;
const COLOUR_WEIGHT = 0.9;
const RELIEF_WEIGHT = 0.8;
const DETAIL_WEIGHT = 0.8;

/** The samples at 1 / `shrink` of their size, all on one scale. */
export function describe(samples: Picture[], shrink: number, checkpoint: () => void): Features[] {
  const colours = samples.map((sample) => reduce(sample, shrink, checkpoint));
  const role = ['height', 'normal', 'normal-dx'].find((name) => samples.every(({ maps }) => maps?.[name]));
  const reliefs = role ? samples.map(({ maps }) => reduce(maps![role], shrink, checkpoint)) : undefined;
  const colour = spreadOf(colours);
  const relief = reliefs && spreadOf(reliefs);
  return samples.map((sample, k) => {
    const [width, height] = [Math.floor(sample.width / shrink), Math.floor(sample.height / shrink)];
    const bytes = new Uint8ClampedArray(4 * width * height);
    const [values, heights] = [colours[k], reliefs?.[k]];
    const [light, red, green] = colour.means;
    for (let at = 0, from = 0; at < bytes.length; at += 4, from += 3) {
      // Relief shares a byte with green against magenta, which varies least in most materials.
      const raised = relief ? RELIEF_WEIGHT * relief.gain * (heights![from] - relief.means[0]) : 0;
      bytes[at] = 128 + colour.gain * (values[from] - light);
      bytes[at + 1] = 128 + colour.gain * (values[from + 1] - red);
      bytes[at + 2] = 128 + colour.gain * (values[from + 2] - green) + raised;
    }
    checkpoint();
    addDetail(bytes, width, height);
    return { width, height, pixels: new Uint32Array(bytes.buffer) };
  });
}

/** Brightness and two colour differences of each block. What is transparent counts as darker than black. */
function reduce(raster: Raster, shrink: number, checkpoint: () => void): Float32Array {
  const { samples, channels } = raster;
  const [width, height] = [Math.floor(raster.width / shrink), Math.floor(raster.height / shrink)];
  const values = new Float32Array(3 * width * height);
  const scale = 1 / whiteOf(raster);
  const next = colourChannels(raster) === 3 ? 1 : 0;
  const alphaAt = hasAlpha(raster) ? channels - 1 : 0;
  for (let y = 0; y < height * shrink; y++) {
    if (y % 32 === 0) checkpoint();
    let from = y * raster.width * channels;
    for (let to = 3 * width * Math.floor(y / shrink), end = to + 3 * width; to < end; to += 3) {
      for (let i = 0; i < shrink; i++, from += channels) {
        const alpha = alphaAt ? tame(scale * samples[from + alphaAt]) : 1;
        const red = alpha * tame(scale * samples[from]);
        const green = alpha * tame(scale * samples[from + next]);
        const blue = alpha * tame(scale * samples[from + 2 * next]);
        values[to] += luma(red, green, blue) + (alpha - 1) / 2;
        values[to + 1] += COLOUR_WEIGHT * (red - blue);
        values[to + 2] += COLOUR_WEIGHT * (green - (red + blue) / 2);
      }
    }
  }
  return values;
}

/** Compresses what is brighter than white. */
function tame(value: number): number {
  if (!Number.isFinite(value)) return 0;
  return value > 1 ? 1 + Math.log(value) / 4 : value;
}

function spreadOf(planes: Float32Array[]): { means: number[]; gain: number } {
  const [sums, squares] = [new Float64Array(3), new Float64Array(3)];
  let count = 0;
  for (const values of planes) {
    for (let at = 0; at < values.length; at += 3 * 7, count++) {
      for (let c = 0; c < 3; c++) {
        sums[c] += values[at + c];
        squares[c] += values[at + c] ** 2;
      }
    }
  }
  const means = Array.from(sums, (sum) => sum / count);
  const variance = means.reduce((total, mean, c) => total + squares[c] / count - mean ** 2, 0);
  return { means, gain: variance > 1e-12 ? DEVIATION / Math.sqrt(variance) : 0 };
}

/** How fast brightness changes. It outlasts blurring, so thin joints and grain still count in a coarse search. */
function addDetail(bytes: Uint8ClampedArray, width: number, height: number): void {
  for (let y = 0, at = 0; y < height; y++) {
    const [up, down] = [y > 0 ? 4 * width : 0, y + 1 < height ? 4 * width : 0];
    for (let x = 0; x < width; x++, at += 4) {
      const here = bytes[at];
      const across = Math.abs(bytes[x > 0 ? at - 4 : at] - here) + Math.abs(bytes[x + 1 < width ? at + 4 : at] - here);
      const along = Math.abs(bytes[at - up] - here) + Math.abs(bytes[at + down] - here);
      bytes[at + 3] = (DETAIL_WEIGHT * (across + along)) / 2;
    }
  }
}
