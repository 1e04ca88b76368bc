import { fold, type Wrap } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { rowsOf } from './bands';
import { readRow, type Recipe } from './heights';
import { BSplineUpsampler, type Plane } from '../../numeric/plane';

interface MapsJob {
  height: Raster;
  upwards: Recipe;
  /** See `cavitiesOf`. */
  cavities: Plane;
  wrap: Wrap;
  /** From black to white in the height map, in pixels. */
  depth: number;
  bumpiness: number;
  matt: number;
  greenIsUp: boolean;
  /** These are 8-bit. */
  normal: Raster;
  ao: Raster;
  roughness: Raster;
}

/** Draws a band of the maps that follow from the heights. */
const kernel: Kernel<MapsJob> = {
  name: 'material-maps',
  run({ height, upwards, cavities, wrap, depth, bumpiness, matt, greenIsUp, normal, ao, roughness }, band, checkpoint) {
    checkpoint();
    const { width } = height;
    /** With one more pixel at each end. */
    const rowAt = (y: number) => {
      const row = new Float32Array(width + 2);
      readRow(height, upwards, fold(y, height.height, wrap.y), row.subarray(1, -1));
      for (const x of [-1, width]) row[x + 1] = row[fold(x, width, wrap.x) + 1];
      return row;
    };
    const [first, end] = rowsOf(band, height);
    const [stretcher, lows] = [new BSplineUpsampler(cavities, height, wrap), new Float32Array(width)];
    const spread = 0.6 * Math.min(matt, 1 - matt);
    for (let y = first, above = rowAt(y - 1), row = rowAt(y); y < end; y++) {
      const below = rowAt(y + 1);
      stretcher.addRow(y, 1, lows.fill(0));
      for (let x = 0, i = y * width; x < width; x++, i++) {
        // Sobel's slopes. A normal leans the way the surface falls.
        const [falling, rising] = [above[x] - below[x + 2], below[x] - above[x + 2]];
        const right = (depth / 8) * (falling + rising + 2 * (row[x] - row[x + 2]));
        const down = (depth / 8) * (falling - rising + 2 * (above[x + 1] - below[x + 1]));
        const unit = 127.5 / Math.sqrt(right * right + down * down + 1);
        normal.samples[3 * i] = 128 + unit * right;
        normal.samples[3 * i + 1] = 128 + unit * (greenIsUp ? -down : down);
        normal.samples[3 * i + 2] = 128 + unit;
        const low = lows[x];
        const soft = Math.sqrt(1 + low * low);
        ao.samples[i] = 255 / (1 + (low > 0 ? (bumpiness * low * low) / soft : 0)) + 0.5;
        roughness.samples[i] = 255 * (matt + (spread * low) / soft) + 0.5;
      }
      [above, row] = [row, below];
    }
  },
};

export default kernel;
