import { whiteOf, type Raster } from '../../image/raster';
import type { Point, Size } from '../../numeric/box';
import { hash } from '../../numeric/random';
import type { Kernel } from '../../runtime/work';

/**
 * Draws a surface, a row of cells to a chunk. A scrap is centred on each corner of a cell, so four overlap everywhere.
 * Their windows are sines, whose squares sum to 1, so the grain is as strong between the corners as on them.
 */
export interface SurfaceJob {
  /** `means` has the mean of each channel of each scrap. */
  maps: { layer: Raster; result: Raster; means: Float32Array }[];
  cells: Size;
  /** Of a scrap, which is two cells a side. */
  side: Size;
  corners: Point[];
  seed: number;
}

export default {
  name: 'blend-surface',
  run({ maps, cells, side, corners, seed }, row, checkpoint) {
    const { width, height } = maps[0].result;
    const edge = (cell: number, pixels: number, count: number) => Math.floor((cell * pixels) / count);
    const [top, bottom] = [row, row + 1].map((cell) => edge(cell, height, cells.height));
    for (let column = 0; column < cells.width; column++) {
      checkpoint();
      const [left, right] = [column, column + 1].map((cell) => edge(cell, width, cells.width));
      const [across, down] = [right - left, bottom - top].map(risingWindow);
      const taps = [0, 1, 2, 3].map((corner) => {
        const [isRight, isLower] = [corner & 1, corner >> 1];
        const scrap = hash(seed, (column + isRight) % cells.width, (row + isLower) % cells.height) % corners.length;
        const x = corners[scrap].x + (side.width >> 1) - isRight * across.length;
        const y = corners[scrap].y + (side.height >> 1) - isLower * down.length;
        return { scrap, first: Math.max(0, y) * width + Math.max(0, x) };
      });
      for (const map of maps) drawCell(map, top * width + left, taps, across, down);
    }
  },
} satisfies Kernel<SurfaceJob>;

function risingWindow(length: number): Float32Array {
  return new Float32Array(length).map((_, i) => Math.sin((Math.PI / 2) * ((i + 0.5) / length)));
}

function drawCell(
  { layer, result, means }: SurfaceJob['maps'][number],
  first: number,
  taps: { scrap: number; first: number }[],
  across: Float32Array,
  down: Float32Array,
): void {
  const { samples, channels, width, depth } = layer;
  const white = whiteOf(layer);
  const [low, high, middle] = depth === 32 ? [-Infinity, Infinity, 0.5] : [0, white, white / 2 + 0.5];
  const target = result.samples;
  for (let c = 0; c < channels; c++) {
    const [p, q, r, s] = taps.map((tap) => tap.first * channels + c);
    const [meanP, meanQ, meanR, meanS] = taps.map(({ scrap }) => means[scrap * channels + c]);
    for (let y = 0; y < down.length; y++) {
      for (let x = 0, at = y * width * channels; x < across.length; x++, at += channels) {
        const falling = across[across.length - 1 - x];
        const upper = falling * (samples[p + at] - meanP) + across[x] * (samples[q + at] - meanQ);
        const lower = falling * (samples[r + at] - meanR) + across[x] * (samples[s + at] - meanS);
        const value = middle + down[down.length - 1 - y] * upper + down[y] * lower;
        target[first * channels + c + at] = Math.min(high, Math.max(low, value));
      }
    }
  }
}
