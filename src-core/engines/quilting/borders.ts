// Prepares a photo for Tile. A border is what lies between the middle, which must not change, and an edge that wraps.
import type { Box } from '../../numeric/box';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, copyRaster, crop, paste, whiteOf, type Raster } from '../../image/raster';
import { AXES, BREADTH, SIDE, type Axis } from './axes';
import type { Period, Periods } from './periods';
import { warpAlong, type Warp } from './resample';

/** No border is stretched or squeezed by a larger fraction. */
const MAX_STRETCH = 0.25;
/** Tone is compared in this many segments along an edge, each from about this many pixels. */
const SEGMENTS = 5;
const PIXELS_COMPARED = 4096;
const MAX_GAIN = 1.6;

/**
 * Changes what lies around `middle` so that opposite edges are alike: the pattern in phase, and the tone the same.
 * Periods are in the photo's pixels.
 */
export function matchOppositeEdges(photo: Picture, middle: Box, periods: Periods, checkpoint: () => void): Picture {
  const axes = AXES.filter((axis) => middle[axis] > 0);
  const warped = axes.reduce((picture, axis) => {
    const warp = periods[axis] && borderWarp(periods[axis], photo[SIDE[axis]], middle[axis]);
    return warp ? warpAlong(picture, axis, warp, checkpoint) : picture;
  }, photo);
  return changeAllMaps(warped, (raster, role) => {
    checkpoint();
    const result = warped === photo ? copyRaster(raster) : raster;
    // Resampling has renormalised the normals of the middle too, so the middle is restored from the photo.
    if (warped !== photo) paste(result, crop(raster === warped ? photo : photo.maps![role!], middle), middle);
    if (!isNormalMap(role)) for (const axis of axes) matchTones(result, axis, middle[axis], checkpoint);
    return result;
  });
}

/** Stretches both borders so that a whole number of repeats spans the photo, if that is needed and small enough. */
function borderWarp(period: Period, length: number, border: number): Warp | undefined {
  // If the whole bond cannot be made to meet, the courses at least should.
  for (const repeat of [period.perRepeat * period.length, period.length]) {
    const stretch = (Math.round(length / repeat) * repeat - length) / (2 * border);
    if (Math.abs(stretch) > MAX_STRETCH) continue;
    if (Math.abs(stretch) * border < 0.5) return undefined;
    const coordinates = new Float64Array(length).map((_, i) => {
      const from = i + stretch * (Math.min(0, i - border) + Math.max(0, i + 1 + border - length));
      // What would lie beyond the photo is read from one repeat further in.
      return from < 0 ? from + repeat : from > length - 1 ? from - repeat : from;
    });
    return { coordinates, slant: 0 };
  }
  return undefined;
}

/**
 * Brightens one border and darkens the opposite one in place, most at the edge and not at all at the middle.
 * It multiplies, which leaves black as it is, as a change of light would.
 */
function matchTones(raster: Raster, axis: Axis, border: number, checkpoint: () => void): void {
  const { samples, channels, width, depth } = raster;
  const [length, breadth] = [raster[SIDE[axis]], raster[BREADTH[axis]]];
  const [along, across] = axis === 'x' ? [channels, width * channels] : [width * channels, channels];
  const highest = depth === 32 ? Infinity : whiteOf(raster);
  const rounding = depth === 32 ? 0 : 0.5;
  const fade = new Float64Array(border).map((_, i) => (1 - i / border) ** 1.5);
  for (let c = 0; c < colourChannels(raster); c++) {
    const excesses = Array.from({ length: SEGMENTS }, (_, segment) => {
      const [from, to] = [segment, segment + 1].map((edge) => Math.floor((edge * breadth) / SEGMENTS));
      const thickness = Math.ceil(border / 4);
      const [near, far] = [0, length - thickness].map((start) =>
        momentsOf(
          samples,
          c + start * along + from * across,
          { stride: along, count: thickness },
          { stride: across, count: to - from },
        ),
      );
      return excessGain(near, far);
    });
    for (let line = 0; line < breadth; line++) {
      checkpoint();
      // The gain is interpolated linearly between the centres of the segments.
      const place = Math.max(0, Math.min(SEGMENTS - 1.001, ((line + 0.5) * SEGMENTS) / breadth - 0.5));
      const segment = Math.floor(place);
      const excess = excesses[segment] + (place - segment) * (excesses[segment + 1] - excesses[segment]);
      for (let i = 0; i < border; i++) {
        const near = c + line * across + i * along;
        const far = c + line * across + (length - 1 - i) * along;
        samples[near] = Math.min(highest, samples[near] * (1 + excess * fade[i]) + rounding);
        samples[far] = Math.min(highest, samples[far] / (1 + excess * fade[i]) + rounding);
      }
    }
  }
}

interface Moments {
  mean: number;
  variance: number;
}

/** One dimension of a rectangle of samples. */
interface Extent {
  stride: number;
  count: number;
}

/** The mean and variance of a rectangle of one channel, from about `PIXELS_COMPARED` of its pixels. */
function momentsOf(samples: Raster['samples'], start: number, first: Extent, second: Extent): Moments {
  const skip = Math.ceil(Math.sqrt((first.count * second.count) / PIXELS_COMPARED));
  let sum = 0;
  let squares = 0;
  let count = 0;
  for (let i = 0; i < first.count; i += skip) {
    for (let j = 0; j < second.count; j += skip, count++) {
      const value = samples[start + i * first.stride + j * second.stride];
      sum += value;
      squares += value * value;
    }
  }
  return { mean: sum / count, variance: squares / count - (sum / count) ** 2 };
}

/** The gain, less 1, that takes `near` half way to `far`. It is smaller where the texture itself varies as much. */
function excessGain(near: Moments, far: Moments): number {
  const difference = (far.mean - near.mean) ** 2;
  const confidence = difference / (difference + (near.variance + far.variance) / 4);
  const gain = near.mean > 0 && far.mean > 0 ? (far.mean / near.mean) ** (confidence / 2) : 1;
  return Math.max(1 / MAX_GAIN, Math.min(MAX_GAIN, gain)) - 1 || 0;
}
