import { fold, type Wrap } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { rowsOf } from './bands';
import { readRow, type ChannelWeights } from './heights';
import { BSplineUpsampler, type Plane } from '../../numeric/plane';

interface MapsJob {
  height: Raster;
  heightWeights: ChannelWeights;
  /** See `cavitiesOf`. */
  cavities: Plane;
  wrap: Wrap;
  /** From black to white in the height map, in pixels. */
  heightScale: number;
  bumpiness: number;
  meanRoughness: number;
  greenIsUp: boolean;
  /** These are 8-bit. */
  normal: Raster;
  ao: Raster;
  roughness: Raster;
}

/** Draws a band of the maps that follow from the heights. */
const kernel: Kernel<MapsJob> = {
  name: 'material-maps',
  run(job, chunk, checkpoint) {
    checkpoint();
    const { height, heightWeights, cavities, wrap, heightScale, bumpiness, meanRoughness, greenIsUp } = job;
    const { normal, ao, roughness } = job;
    const { width } = height;
    /** With one more pixel at each end. */
    const rowAt = (y: number) => {
      const row = new Float32Array(width + 2);
      readRow(height, heightWeights, fold(y, height.height, wrap.y), row.subarray(1, -1));
      for (const x of [-1, width]) row[x + 1] = row[fold(x, width, wrap.x) + 1];
      return row;
    };
    const [first, end] = rowsOf(chunk, height);
    const upsampler = new BSplineUpsampler(cavities, height, wrap);
    const cavityRow = new Float32Array(width);
    const roughnessRange = 0.6 * Math.min(meanRoughness, 1 - meanRoughness);
    for (let y = first, above = rowAt(y - 1), row = rowAt(y); y < end; y++) {
      const below = rowAt(y + 1);
      upsampler.addRow(y, 1, cavityRow.fill(0));
      for (let x = 0, i = y * width; x < width; x++, i++) {
        // The Sobel operator, from the two diagonal differences and the straight one. A normal leans downhill.
        const falling = above[x] - below[x + 2];
        const rising = below[x] - above[x + 2];
        const right = (heightScale / 8) * (falling + rising + 2 * (row[x] - row[x + 2]));
        const down = (heightScale / 8) * (falling - rising + 2 * (above[x + 1] - below[x + 1]));
        const unit = 127.5 / Math.sqrt(right * right + down * down + 1);
        normal.samples[3 * i] = 128 + unit * right;
        normal.samples[3 * i + 1] = 128 + unit * (greenIsUp ? -down : down);
        normal.samples[3 * i + 2] = 128 + unit;
        // cavity / softener is a sigmoid from -1 to 1.
        const cavity = cavityRow[x];
        const softener = Math.sqrt(1 + cavity * cavity);
        ao.samples[i] = 255 / (1 + (cavity > 0 ? (bumpiness * cavity * cavity) / softener : 0)) + 0.5;
        roughness.samples[i] = 255 * (meanRoughness + (roughnessRange * cavity) / softener) + 0.5;
      }
      [above, row] = [row, below];
    }
  },
};

export default kernel;
