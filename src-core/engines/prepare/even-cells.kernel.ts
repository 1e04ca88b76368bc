import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import type { ToneGrid } from './tone-grid';
import { toTone } from './tone';

/** Tones below this are mostly noise and rounding. */
const DARKEST = 0.02;

/** Averages a row of cells. */
const kernel: Kernel<{ source: Raster; grid: ToneGrid }> = {
  name: 'even-cells',
  run({ source, grid }, row, checkpoint) {
    const { samples, width, height, channels } = source;
    const [top, bottom] = [row, row + 1].map((edge) => Math.round((edge * height) / grid.height));
    const alphaAt = hasAlpha(source) ? channels - 1 : 0;
    const white = whiteOf(source);
    for (let column = 0; column < grid.width; column++) {
      checkpoint();
      const [left, right] = [column, column + 1].map((edge) => Math.round((edge * width) / grid.width));
      let red = 0;
      let green = 0;
      let blue = 0;
      let coverage = 0;
      for (let y = top; y < bottom; y++) {
        for (let at = (y * width + left) * channels, end = (y * width + right) * channels; at < end; at += channels) {
          const alpha = alphaAt ? samples[at + alphaAt] / white : 1;
          coverage += alpha;
          red += alpha * samples[at];
          if (channels < 3) continue;
          green += alpha * samples[at + 1];
          blue += alpha * samples[at + 2];
        }
      }
      const tones = [red, green, blue].map((sum) => toTone(sum / coverage / white));
      if (!tones.every(Number.isFinite) || Math.max(...tones) <= 0) continue;
      const cell = row * grid.width + column;
      grid.weights[cell] = coverage / ((right - left) * (bottom - top));
      grid.tones.forEach((plane, c) => (plane[cell] = Math.log(Math.max(DARKEST, tones[c]))));
    }
  },
};

export default kernel;
