import { BELL, NEAREST } from '../../numeric/filters';
import type { Size } from '../../numeric/box';
import { fold } from '../../numeric/edges';
import { paintValues, type Ramp } from '../../image/ramp';
import type { Raster } from '../../image/raster';
import type { Work } from '../../runtime/work';
import type { SignalGrid } from './grid';
import { resample } from './resample';

export interface SignalStyle {
  size: Size;
  ramp: Ramp;
  smooth: boolean;
  /** How many cells high a height of 1 stands. */
  relief: number;
  /** Where the light comes from, in degrees anticlockwise from the right. */
  light: number;
}

/** The fraction of the light that is ambient, and so falls even on a slope that faces away. */
const AMBIENT = 0.35;

/** Colours the tones along the ramp at the size of the result, and lights the heights if there are any. */
export function paint(
  tones: Float32Array,
  heights: Float32Array | undefined,
  grid: SignalGrid,
  style: SignalStyle,
  work: Work,
) {
  const { size, smooth } = style;
  const enlarge = (values: Float32Array) => resample(values, grid, size, smooth ? BELL : NEAREST, work.checkpoint);
  const enlarged = enlarge(tones);
  const raster = paintValues(enlarged, size, style.ramp);
  if (heights && style.relief > 0) {
    const relief = (style.relief * size.width) / grid.width;
    shade(raster, heights === tones ? enlarged : enlarge(heights), { ...grid, ...size }, { ...style, relief }, work);
  }
  return raster;
}

/** Lambertian hill shading, in place. The light is 45 degrees high, and level ground keeps its colour. */
function shade(
  { samples, channels }: Raster,
  heights: Float32Array,
  grid: SignalGrid,
  { relief, light }: SignalStyle,
  work: Work,
) {
  const { width, height, wrapsAcross, wrapsDown } = grid;
  const [towardsX, towardsY] = [Math.cos((light * Math.PI) / 180), -Math.sin((light * Math.PI) / 180)];
  for (let y = 0, at = 0; y < height; y++) {
    work.checkpoint();
    const row = y * width;
    const above = width * fold(y - 1, height, wrapsDown);
    const below = width * fold(y + 1, height, wrapsDown);
    for (let x = 0; x < width; x++) {
      const rise = heights[row + fold(x + 1, width, wrapsAcross)] - heights[row + fold(x - 1, width, wrapsAcross)];
      const slopeX = 0.5 * relief * rise;
      const slopeY = 0.5 * relief * (heights[below + x] - heights[above + x]);
      const facing = (1 - slopeX * towardsX - slopeY * towardsY) / Math.sqrt(1 + slopeX * slopeX + slopeY * slopeY);
      const brightness = AMBIENT + (1 - AMBIENT) * (facing > 0 ? facing : 0);
      for (let c = 0; c < channels; c++, at++) {
        const lit = samples[at] * brightness + 0.5;
        samples[at] = lit < 65535 ? lit : 65535;
      }
    }
  }
}
