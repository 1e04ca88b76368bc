// Errors of a healed or grown picture, from its pixels alone. Lower is better. Pictures are 8-bit RGB.
import { luminance } from '#core/image/colour';
import { Fourier } from '#core/numeric/fft/fourier';
import { mean } from '../support/statistics';

const SHAPE_RADIUS = 4;
const RIM_RADIUS = 6;
/** Texture is judged by the differences between pixels this far apart, across and down. */
const LAGS = [1, 2, 4, 8];
/** A pixel resembles its near neighbours in any picture, so shorter shifts do not count as repetition. */
const MIN_SHIFT = 16;

/** Wrong tone and misplaced edges: the mean error of the 9x9 local means in the hole, in levels of 255. */
export function shapeError(healed, truth, hole) {
  return localMeanError(healed, truth, hole.samples, SHAPE_RADIUS);
}

/** A visible outline: the same error for the hole's outermost pixels alone, with means along 13 pixels of the rim. */
export function rimError(healed, truth, { samples, width }) {
  const rim = samples.map((marked, i) => marked && [-1, 1, -width, width].some((step) => samples[i + step] === 0));
  return localMeanError(healed, truth, rim, RIM_RADIUS);
}

/**
 * Blur, noise and wrong grain, wherever the details lie. For each lag and direction, it takes the earth mover's distance
 * between the two pictures' histograms of absolute luma differences, as a percentage of the reference's mean difference.
 * With a hole, only pairs that start in it count.
 */
export function textureError(picture, reference, hole?) {
  const [ours, theirs] = [picture, reference].map((raster) => ({ ...raster, luma: luminance(raster) }));
  const shifts = LAGS.flatMap((lag) => [
    { dx: lag, dy: 0 },
    { dx: 0, dy: lag },
  ]);
  const errors = shifts.map((shift) => {
    const [a, b] = [ours, theirs].map((each) => differenceTail(each, shift, hole));
    // The area between two tails is the earth mover's distance, and the area under one is its mean.
    return mean(a.map((fraction, level) => Math.abs(fraction - b[level]))) / mean(b);
  });
  return 100 * mean(errors);
}

/**
 * The mean luma step from the last column to the first, over that between the columns next to them, or the same for
 * rows if that is worse. A picture that tiles has about 1.
 */
export function wrapSeam(picture) {
  const { width, height } = picture;
  const luma = luminance(picture);
  const ratio = (lines, length, at) => {
    const step = (a, b) => mean(Array.from({ length }, (_, i) => Math.abs(luma[at(a, i)] - luma[at(b, i)])));
    return step(lines - 1, 0) / mean([step(0, 1), step(lines - 2, lines - 1)]);
  };
  return Math.max(
    ratio(width, height, (x, y) => y * width + x),
    ratio(height, width, (y, x) => y * width + x),
  );
}

/**
 * Roughly the largest percentage of the picture that recurs at one shift: the highest peak of the circular
 * autocorrelation of its Laplacian. Only copies share such fine detail. The sides must be powers of two.
 */
export function repetition(picture) {
  const { width, height } = picture;
  const luma = luminance(picture);
  const at = (x, y) => luma[(y & (height - 1)) * width + (x & (width - 1))];
  const values = new Float64Array(2 * luma.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      values[2 * (y * width + x)] = 4 * at(x, y) - at(x - 1, y) - at(x + 1, y) - at(x, y - 1) - at(x, y + 1);
    }
  }
  const fourier = new Fourier(picture);
  fourier.forward(values);
  for (let i = 0; i < values.length; i += 2) {
    values[i] = values[i] ** 2 + values[i + 1] ** 2;
    values[i + 1] = 0;
  }
  fourier.inverse(values);
  let peak = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const shift = Math.max(Math.min(x, width - x), Math.min(y, height - y));
      if (shift >= MIN_SHIFT) peak = Math.max(peak, values[2 * (y * width + x)]);
    }
  }
  return (100 * peak) / values[0];
}

/**
 * Averages the signed error over the marked pixels within `radius` of each marked pixel, so that grain which is right
 * but differently placed cancels. Gives the mean size of that, over pixels and channels. Marks keep off the border.
 */
function localMeanError(picture, truth, marks, radius) {
  const { width, channels } = truth;
  const errors = Int16Array.from(picture.samples).map((sample, i) => sample - truth.samples[i]);
  const sizes = [];
  for (let centre = 0; centre < marks.length; centre++) {
    for (let c = 0; marks[centre] && c < channels; c++) {
      let sum = 0;
      let count = 0;
      for (let dy = -radius; dy <= radius; dy++) {
        for (let i = centre + dy * width - radius; i <= centre + dy * width + radius; i++) {
          if (!marks[i]) continue;
          sum += errors[i * channels + c];
          count++;
        }
      }
      sizes.push(Math.abs(sum / count));
    }
  }
  return mean(sizes);
}

/** For each level from 0 to 255, the fraction of the pairs of pixels whose luma differs by more than that. */
function differenceTail({ luma, width, height }, { dx, dy }, hole) {
  const counts = new Uint32Array(256);
  for (let y = 0; y + dy < height; y++) {
    for (let i = y * width, end = i + width - dx; i < end; i++) {
      if (!hole || hole.samples[i]) counts[Math.round(255 * Math.abs(luma[i + dy * width + dx] - luma[i]))]++;
    }
  }
  const total = counts.reduce((sum, count) => sum + count);
  let above = total;
  return Array.from(counts, (count) => (above -= count) / total);
}
