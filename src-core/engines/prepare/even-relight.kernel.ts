import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { fromTone, toTone } from './tone';

interface RelightJob {
  source: Raster;
  target: Raster;
  /** For each colour channel, the gain on the tone at each corner of a grid of `columns` by `rows` cells. */
  gains: Float64Array[];
  columns: number;
  rows: number;
}

/** Brightened values above this roll off to fit under white, and are not clipped. */
const KNEE = 0.9;

/** Draws a row of the evenly lit picture. */
const kernel: Kernel<RelightJob> = {
  name: 'even-relight',
  run({ source, target, gains, columns, rows }, y, checkpoint) {
    checkpoint();
    const { width, channels } = source;
    const from = source.samples;
    const to = target.samples;
    const start = y * width * channels;
    const end = (y + 1) * width * channels;
    const white = whiteOf(source);
    const isFloat = source.depth === 32;
    const perWhite = 1 / white;
    const gridY = ((y + 0.5) * rows) / source.height;
    const rowStart = Math.floor(gridY) * (columns + 1);
    const fractionY = gridY % 1;
    const cellWidth = width / columns;
    if (hasAlpha(source)) to.set(from.subarray(start, end), start);

    for (let c = 0; c < gains.length; c++) {
      const gainAt = (node: number) => gains[c][node] + fractionY * (gains[c][node + columns + 1] - gains[c][node]);
      for (let column = 0, x = 0, at = start + c; column < columns; column++) {
        const left = gainAt(rowStart + column);
        const step = (gainAt(rowStart + column + 1) - left) / cellWidth;
        let gain = left + step * (x + 0.5 - column * cellWidth);
        for (const stop = Math.round((column + 1) * cellWidth); x < stop; x++, at += channels, gain += step) {
          const value = fromTone(gain * toTone(from[at] * perWhite));
          to[at] = isFloat ? value : white * (value > KNEE && gain > 1 ? shoulder(value, gain) : value) + 0.5;
        }
      }
    }
  },
};

export default kernel;

/** A Reinhard-style highlight roll-off. It has slope 1 at the knee, and maps the brightened white back to white. */
function shoulder(value: number, gain: number): number {
  const excess = value - KNEE;
  return KNEE + excess / (1 + excess * (1 / (1 - KNEE) - 1 / (fromTone(gain * toTone(1)) - KNEE)));
}
