import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { fromTone, toTone } from './tone';

interface RelightJob {
  source: Raster;
  target: Raster;
  /** For each colour channel, what multiplies the tone at each corner of a grid of `columns` by `rows` cells. */
  gains: Float64Array[];
  columns: number;
  rows: number;
}

/** Brightened values above this are squeezed to fit under white, rather than cut off. */
const KNEE = 0.9;

/** Draws a row of the evenly lit picture. */
const kernel: Kernel<RelightJob> = {
  name: 'even-relight',
  run({ source, target, gains, columns, rows }, y, checkpoint) {
    checkpoint();
    const { width, channels } = source;
    const [from, to] = [source.samples, target.samples];
    const [start, end] = [y * width * channels, (y + 1) * width * channels];
    const [white, isFloat] = [whiteOf(source), source.depth === 32];
    const perWhite = 1 / white;
    const place = ((y + 0.5) * rows) / source.height;
    const [above, below] = [Math.floor(place) * (columns + 1), place % 1];
    const span = width / columns;
    if (hasAlpha(source)) to.set(from.subarray(start, end), start);

    for (let c = 0; c < gains.length; c++) {
      const gainAt = (node: number) => gains[c][node] + below * (gains[c][node + columns + 1] - gains[c][node]);
      for (let column = 0, x = 0, at = start + c; column < columns; column++) {
        const left = gainAt(above + column);
        const step = (gainAt(above + column + 1) - left) / span;
        let gain = left + step * (x + 0.5 - column * span);
        for (const stop = Math.round((column + 1) * span); x < stop; x++, at += channels, gain += step) {
          const value = fromTone(gain * toTone(from[at] * perWhite));
          to[at] = isFloat ? value : white * (value > KNEE && gain > 1 ? shoulder(value, gain) : value) + 0.5;
        }
      }
    }
  },
};

export default kernel;

/** Leaves the knee at its slope, and brings what was white back to white. */
function shoulder(value: number, gain: number): number {
  const excess = value - KNEE;
  return KNEE + excess / (1 + excess * (1 / (1 - KNEE) - 1 / (fromTone(gain * toTone(1)) - KNEE)));
}
