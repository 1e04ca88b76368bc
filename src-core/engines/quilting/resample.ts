import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, createRaster, hasAlpha, whiteOf, type Raster } from '../../image/raster';
import { BREADTH, SIDE, type Axis } from './periods';

/** Pixel i of a line is read at `places[i]`, plus `slant` times the line's distance from the middle one. */
export interface Warp {
  places: Float64Array;
  slant: number;
}

const TAPS = 6;
const PHASES = 64;

/** Lanczos's filter at each fraction of a pixel. At 0 it copies exactly. */
const WEIGHTS = Float64Array.from(
  Array.from({ length: PHASES }, (_, phase) => {
    const sinc = (t: number) => (Number.isInteger(t) ? Number(t === 0) : Math.sin(Math.PI * t) / (Math.PI * t));
    const offsets = Array.from({ length: TAPS }, (_, tap) => tap - 2 - phase / PHASES);
    const weights = offsets.map((t) => sinc(t) * sinc(t / 3));
    return weights.map((weight) => weight / weights.reduce((sum, each) => sum + each));
  }).flat(),
);

/** The picture and its maps, resampled along one axis. It suits scales near 1, as it does not filter for less. */
export function warpAlong(picture: Picture, axis: Axis, warp: Warp, checkpoint: () => void): Picture {
  return changeAllMaps(picture, (raster, role) => {
    const result = resample(raster, axis, warp, checkpoint);
    if (isNormalMap(role)) normalise(result, undefined, checkpoint);
    return result;
  });
}

function resample(raster: Raster, axis: Axis, { places, slant }: Warp, checkpoint: () => void): Raster {
  const { width, height, channels, samples } = raster;
  const result = createRaster({ width, height, [SIDE[axis]]: places.length }, raster);
  const isAcross = axis === 'x';
  const [last, middle] = [raster[SIDE[axis]] - 1, (raster[BREADTH[axis]] - 1) / 2];
  const [along, across] = isAcross ? [channels, width * channels] : [width * channels, channels];
  const [colours, withAlpha, white] = [colourChannels(raster), hasAlpha(raster), whiteOf(raster)];
  const next = colours === 3 ? 1 : 0;
  const [highest, rounding] = raster.depth === 32 ? [Infinity, 0] : [white, 0.5];
  const target = result.samples;
  for (let y = 0, to = 0; y < result.height; y++) {
    checkpoint();
    for (let x = 0; x < result.width; x++, to += channels) {
      const line = isAcross ? y : x;
      const place = Math.round(PHASES * (places[isAcross ? x : y] + slant * (line - middle) + TAPS)) | 0;
      const first = ((place / PHASES) | 0) - TAPS - 2;
      if (place % PHASES === 0) {
        const from = line * across + Math.max(0, Math.min(last, first + 2)) * along;
        for (let c = 0; c < channels; c++) target[to + c] = samples[from + c];
        continue;
      }
      let red = 0,
        green = 0,
        blue = 0,
        opacity = 0,
        lowest = 0;
      for (let tap = 0, w = TAPS * (place % PHASES); tap < TAPS; tap++) {
        const from = line * across + Math.max(0, Math.min(last, first + tap)) * along;
        const weight = withAlpha ? WEIGHTS[w + tap] * samples[from + colours] : WEIGHTS[w + tap];
        if (weight === 0) continue;
        opacity += weight;
        red += weight * samples[from];
        green += weight * samples[from + next];
        blue += weight * samples[from + 2 * next];
        // The filter's ringing must not make light negative, though data may be.
        if (rounding === 0) lowest = Math.min(lowest, samples[from], samples[from + next], samples[from + 2 * next]);
      }
      if (opacity <= 0) continue;
      target[to] = Math.max(lowest, Math.min(highest, red / opacity + rounding));
      target[to + next] = Math.max(lowest, Math.min(highest, green / opacity + rounding));
      target[to + 2 * next] = Math.max(lowest, Math.min(highest, blue / opacity + rounding));
      if (withAlpha) target[to + colours] = Math.min(white, opacity + rounding);
    }
  }
  return result;
}
