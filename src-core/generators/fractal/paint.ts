import type { Size } from '../../numeric/box';
import { rampTable, type Ramp } from '../../image/ramp';
import { createRaster, type Raster } from '../../image/raster';
import type { Work } from '../../runtime/work';
import type { ToneGrid } from './tone-grid';

const TONES = 4096;

export interface FractalStyle {
  /** The square covers it, centred. Without it, a cell is a pixel. */
  size?: Size;
  /** Shows the square four times, reflected about its bottom left corner. */
  mirror: boolean;
  ramp: Ramp;
}

export function paintGrid(grid: ToneGrid, topColour: number, { size, mirror, ramp }: FractalStyle, work: Work): Raster {
  const whole = grid.side * (mirror ? 2 : 1);
  const { width, height } = size ?? { width: whole, height: whole };
  // A whole number of steps between colours, so that each colour is met exactly.
  const steps = Math.floor(TONES / topColour);
  const { channels, table } = rampTable(ramp, steps * topColour + 1, 255);
  const raster = createRaster({ width, height }, { channels, depth: 8 });
  const { row } = width === whole && height === whole && !mirror ? grid : resample(grid, { width, height }, mirror);
  for (let y = 0; y < height; y++) {
    if (y % 16 === 0) work.progress(y / height);
    const line = raster.samples.subarray(y * width * channels, (y + 1) * width * channels) as Uint8Array;
    (channels === 1 ? paintGrey : paintColour)(row(height - 1 - y), steps, table, line);
  }
  return raster;
}

function paintGrey(tones: Float32Array, steps: number, table: Uint16Array, line: Uint8Array): void {
  for (let x = 0; x < tones.length; x++) line[x] = table[(tones[x] * steps + 0.5) | 0];
}

function paintColour(tones: Float32Array, steps: number, table: Uint16Array, line: Uint8Array): void {
  for (let x = 0, at = 0; x < tones.length; x++, at += 3) {
    const from = 3 * ((tones[x] * steps + 0.5) | 0);
    line[at] = table[from];
    line[at + 1] = table[from + 1];
    line[at + 2] = table[from + 2];
  }
}

/** Area resampling: each pixel takes the mean of what it covers, so cells keep sharp edges at any size. */
function resample(grid: ToneGrid, { width, height }: Size, mirror: boolean): Pick<ToneGrid, 'row'> {
  const [columns, rows] = [width, height].map((count) => footprints(count, Math.max(width, height), grid.side, mirror));
  // The prefix sums of a row of cells.
  const sums = new Float64Array(grid.side + 2);
  const resampled = new Float32Array(width);
  const tones = new Float32Array(width);
  let resampledRow = -1;

  function sumTo(place: number): number {
    const cell = Math.floor(place);
    return sums[cell] + (place - cell) * (sums[cell + 1] - sums[cell]);
  }

  function resampleRow(y: number): void {
    const cells = grid.row(y);
    for (let x = 0; x < cells.length; x++) sums[x + 1] = sums[x] + cells[x];
    const { from, to } = columns;
    for (let x = 0; x < width; x++) resampled[x] = (sumTo(to[x]) - sumTo(from[x])) / (to[x] - from[x]);
    resampledRow = y;
  }

  function row(y: number): Float32Array {
    const [from, to] = [rows.from[y], rows.to[y]];
    tones.fill(0);
    for (let cell = Math.ceil(to) - 1; cell + 1 > from; cell--) {
      if (cell !== resampledRow) resampleRow(cell);
      const weight = (Math.min(to, cell + 1) - Math.max(from, cell)) / (to - from);
      for (let x = 0; x < width; x++) tones[x] += weight * resampled[x];
    }
    return tones;
  }
  return { row };
}

/**
 * Along one axis, the interval of cells that each of `count` pixels covers. The whole square is `across` pixels wide,
 * and these are the middle ones.
 */
function footprints(count: number, across: number, side: number, mirror: boolean) {
  const [from, to] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    // Twice the distance from the middle, in pixels.
    const offset = 2 * i + 1 - count;
    const [near, far] = mirror
      ? [Math.max(0, Math.abs(offset) - 1), Math.abs(offset) + 1]
      : [(across + offset - 1) / 2, (across + offset + 1) / 2];
    [from[i], to[i]] = [(near * side) / across, (far * side) / across];
  }
  return { from, to };
}
