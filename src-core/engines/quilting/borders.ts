import type { Box } from '../../numeric/box';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, copyRaster, crop, paste, whiteOf, type Raster } from '../../image/raster';
import { AXES, BREADTH, SIDE, type Axis, type Period, type Periods } from './periods';
import { warpAlong, type Warp } from './resample';

/** No border is stretched or squeezed by a larger share. */
const MOST_STRETCH = 0.25;
/** Tone is compared in this many parts along an edge, each from about this many pixels. */
const PARTS = 5;
const PIXELS_COMPARED = 4096;
const MOST_GAIN = 1.6;

/**
 * Changes what lies around `middle` so that opposite edges are alike: the pattern in step, and the tone the same.
 * Periods are in the photo's pixels.
 */
export function meetEdges(photo: Picture, middle: Box, periods: Periods, checkpoint: () => void): Picture {
  const axes = AXES.filter((axis) => middle[axis] > 0);
  const warped = axes.reduce((picture, axis) => {
    const warp = periods[axis] && borderWarp(periods[axis], photo[SIDE[axis]], middle[axis]);
    return warp ? warpAlong(picture, axis, warp, checkpoint) : picture;
  }, photo);
  return changeAllMaps(warped, (raster, role) => {
    checkpoint();
    const result = warped === photo ? copyRaster(raster) : raster;
    // Resampling has normalised the normals, those of the middle too.
    if (warped !== photo) paste(result, crop(raster === warped ? photo : photo.maps![role!], middle), middle);
    if (!isNormalMap(role)) for (const axis of axes) meetTones(result, axis, middle[axis], checkpoint);
    return result;
  });
}

function borderWarp(period: Period, length: number, border: number): Warp | undefined {
  // If the whole bond cannot be made to meet, the courses at least should.
  for (const repeat of [period.count * period.length, period.length]) {
    const stretch = (Math.round(length / repeat) * repeat - length) / (2 * border);
    if (Math.abs(stretch) > MOST_STRETCH) continue;
    if (Math.abs(stretch) * border < 0.5) return undefined;
    const places = new Float64Array(length).map((_, i) => {
      const place = i + stretch * (Math.min(0, i - border) + Math.max(0, i + 1 + border - length));
      return place < 0 ? place + repeat : place > length - 1 ? place - repeat : place;
    });
    return { places, slant: 0 };
  }
  return undefined;
}

/** Brightens one border and darkens the other, in place. A gain leaves black as it is, as a change of light would. */
function meetTones(raster: Raster, axis: Axis, border: number, checkpoint: () => void): void {
  const { samples, channels, width, depth } = raster;
  const [length, breadth] = [raster[SIDE[axis]], raster[BREADTH[axis]]];
  const [along, across] = axis === 'x' ? [channels, width * channels] : [width * channels, channels];
  const [highest, rounding] = depth === 32 ? [Infinity, 0] : [whiteOf(raster), 0.5];
  const fade = new Float64Array(border).map((_, i) => (1 - i / border) ** 1.5);
  for (let c = 0; c < colourChannels(raster); c++) {
    const leans = Array.from({ length: PARTS }, (_, part) => {
      const [from, to] = [part, part + 1].map((edge) => Math.floor((edge * breadth) / PARTS));
      const depth = Math.ceil(border / 4);
      const [near, far] = [0, length - depth].map((start) =>
        momentsOf(samples, c + start * along + from * across, [along, depth], [across, to - from]),
      );
      return leanBetween(near, far);
    });
    for (let line = 0; line < breadth; line++) {
      checkpoint();
      const place = Math.max(0, Math.min(PARTS - 1.001, ((line + 0.5) * PARTS) / breadth - 0.5));
      const part = Math.floor(place);
      const lean = leans[part] + (place - part) * (leans[part + 1] - leans[part]);
      for (let i = 0; i < border; i++) {
        const near = c + line * across + i * along;
        const far = c + line * across + (length - 1 - i) * along;
        samples[near] = Math.min(highest, samples[near] * (1 + lean * fade[i]) + rounding);
        samples[far] = Math.min(highest, samples[far] / (1 + lean * fade[i]) + rounding);
      }
    }
  }
}

interface Moments {
  mean: number;
  variance: number;
}

/** Each of `first` and `second` is a stride and a count. */
function momentsOf(samples: Raster['samples'], start: number, first: number[], second: number[]): Moments {
  const skip = Math.ceil(Math.sqrt((first[1] * second[1]) / PIXELS_COMPARED));
  let [sum, squares, count] = [0, 0, 0];
  for (let i = 0; i < first[1]; i += skip) {
    for (let j = 0; j < second[1]; j += skip, count++) {
      const value = samples[start + i * first[0] + j * second[0]];
      sum += value;
      squares += value * value;
    }
  }
  return { mean: sum / count, variance: squares / count - (sum / count) ** 2 };
}

/** The gain, less 1, that takes `near` half way to `far`. A difference that chance could explain counts for little. */
function leanBetween(near: Moments, far: Moments): number {
  const difference = (far.mean - near.mean) ** 2;
  const trust = difference / (difference + (near.variance + far.variance) / 4);
  const gain = near.mean > 0 && far.mean > 0 ? (far.mean / near.mean) ** (trust / 2) : 1;
  return Math.max(1 / MOST_GAIN, Math.min(MOST_GAIN, gain)) - 1 || 0;
}
