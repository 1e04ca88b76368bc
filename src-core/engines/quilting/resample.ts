import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, createRaster, hasAlpha, type Raster } from '../../image/raster';
import { LANCZOS_3 } from '../../numeric/filters';
import { ringingLimits } from '../../numeric/ringing';
import { BREADTH, SIDE, type Axis } from './axes';

/** Pixel i of a line is read at `coordinates[i]`, plus `slant` times the line's distance from the middle one. */
export interface Warp {
  coordinates: Float64Array;
  slant: number;
}

const TAPS = 6;
/** Coordinates are rounded to 1 / `PHASES` of a pixel. */
const PHASES = 64;

/** A polyphase Lanczos-3 filter: `TAPS` weights for each phase. Phase 0 copies exactly. */
const WEIGHTS = Float64Array.from(
  Array.from({ length: PHASES }, (_, phase) => {
    const weights = Array.from({ length: TAPS }, (_, tap) => LANCZOS_3.weigh(tap - 2 - phase / PHASES));
    return weights.map((weight) => weight / weights.reduce((sum, each) => sum + each));
  }).flat(),
);

/** The picture and its maps, resampled along one axis. The filter is not widened, so a scale far below 1 aliases. */
export function warpAlong(picture: Picture, axis: Axis, warp: Warp, checkpoint: () => void): Picture {
  return changeAllMaps(picture, (raster, role) => {
    const result = resample(raster, axis, warp, checkpoint);
    if (isNormalMap(role)) normalise(result, undefined, checkpoint);
    return result;
  });
}

function resample(raster: Raster, axis: Axis, { coordinates, slant }: Warp, checkpoint: () => void): Raster {
  const { width, height, channels, samples } = raster;
  const result = createRaster({ width, height, [SIDE[axis]]: coordinates.length }, raster);
  const isAcross = axis === 'x';
  const lastPixel = raster[SIDE[axis]] - 1;
  const middleLine = (raster[BREADTH[axis]] - 1) / 2;
  const [along, across] = isAcross ? [channels, width * channels] : [width * channels, channels];
  const colours = colourChannels(raster);
  const withAlpha = hasAlpha(raster);
  // A grey pixel gives its one value for red, green and blue.
  const next = colours === 3 ? 1 : 0;
  const { lowest, highest, rounding } = ringingLimits(raster);
  // Read once, as the loop is measurably slower with them in arrays.
  const [lowRed, lowGreen, lowBlue] = [lowest[0], lowest[next], lowest[2 * next]];
  const [highRed, highGreen, highBlue] = [highest[0], highest[next], highest[2 * next]];
  const target = result.samples;
  for (let y = 0, to = 0; y < result.height; y++) {
    checkpoint();
    for (let x = 0; x < result.width; x++, to += channels) {
      const line = isAcross ? y : x;
      // Adding `TAPS` keeps the coordinate positive, so that truncation rounds down.
      const fixedPoint = Math.round(PHASES * (coordinates[isAcross ? x : y] + slant * (line - middleLine) + TAPS)) | 0;
      const first = ((fixedPoint / PHASES) | 0) - TAPS - 2;
      if (fixedPoint % PHASES === 0) {
        const from = line * across + Math.max(0, Math.min(lastPixel, first + 2)) * along;
        for (let c = 0; c < channels; c++) target[to + c] = samples[from + c];
        continue;
      }
      let red = 0;
      let green = 0;
      let blue = 0;
      let opacity = 0;
      for (let tap = 0, w = TAPS * (fixedPoint % PHASES); tap < TAPS; tap++) {
        const from = line * across + Math.max(0, Math.min(lastPixel, first + tap)) * along;
        const weight = withAlpha ? WEIGHTS[w + tap] * samples[from + colours] : WEIGHTS[w + tap];
        if (weight === 0) continue;
        opacity += weight;
        red += weight * samples[from];
        green += weight * samples[from + next];
        blue += weight * samples[from + 2 * next];
      }
      if (opacity <= 0) continue;
      target[to] = Math.max(lowRed, Math.min(highRed, red / opacity)) + rounding;
      target[to + next] = Math.max(lowGreen, Math.min(highGreen, green / opacity)) + rounding;
      target[to + 2 * next] = Math.max(lowBlue, Math.min(highBlue, blue / opacity)) + rounding;
      if (withAlpha) target[to + colours] = Math.max(lowest[colours], Math.min(highest[colours], opacity)) + rounding;
    }
  }
  return result;
}
