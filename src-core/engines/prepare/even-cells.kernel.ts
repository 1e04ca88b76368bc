import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import type { Cells } from './cells';
import { toTone } from './tone';

/** Tones below this are mostly noise and rounding. */
const DARKEST = 0.02;

/** Averages a row of cells. */
const kernel: Kernel<{ source: Raster; cells: Cells }> = {
  name: 'even-cells',
  run({ source, cells }, row, checkpoint) {
    const { samples, width, height, channels } = source;
    const [top, bottom] = [row, row + 1].map((edge) => Math.round((edge * height) / cells.height));
    const [alphaAt, white] = [hasAlpha(source) ? channels - 1 : 0, whiteOf(source)];
    for (let column = 0; column < cells.width; column++) {
      checkpoint();
      const [left, right] = [column, column + 1].map((edge) => Math.round((edge * width) / cells.width));
      let red = 0,
        green = 0,
        blue = 0,
        cover = 0;
      for (let y = top; y < bottom; y++) {
        for (let at = (y * width + left) * channels, end = (y * width + right) * channels; at < end; at += channels) {
          const alpha = alphaAt ? samples[at + alphaAt] / white : 1;
          cover += alpha;
          red += alpha * samples[at];
          if (channels < 3) continue;
          green += alpha * samples[at + 1];
          blue += alpha * samples[at + 2];
        }
      }
      const tones = [red, green, blue].map((sum) => toTone(sum / cover / white));
      if (!tones.every(Number.isFinite) || Math.max(...tones) <= 0) continue;
      const cell = row * cells.width + column;
      cells.weights[cell] = cover / ((right - left) * (bottom - top));
      cells.tones.forEach((plane, c) => (plane[cell] = Math.log(Math.max(DARKEST, tones[c]))));
    }
  },
};

export default kernel;
