import { describe, expect, test } from 'vitest';
import { posed } from '#core/engines/clumps/pose';
import rectifyWarp from '#core/engines/prepare/rectify-warp.kernel';
import { warpAlong } from '#core/engines/quilting/resample';
import { createRaster } from '#core/image/raster';
import { resizeRaster } from '#core/image/resize';

const carryOn = () => {};
const SIZE = { width: 37, height: 31 };

function rectified(source) {
  const target = createRaster(SIZE, source);
  const homography = { across: { x: 20, y: 2, w: 0.1 }, down: { x: -1, y: 19, w: 0 }, origin: { x: 2, y: 1 } };
  const job = { source, target, homography };
  for (let row = 0; row < target.height; row++) rectifyWarp.run(job, row, carryOn);
  return target;
}

const RESAMPLERS = {
  'a scaled layer of a mix': (source) => posed(source, { scale: 1.4, rotation: 0 }, SIZE, carryOn),
  'a turned layer of a mix': (source) => posed(source, { scale: 0.8, rotation: 20 }, SIZE, carryOn),
  'a sample warped for quilting': (source) =>
    warpAlong(source, 'x', { coordinates: new Float64Array(30).map((_, x) => 0.77 * x), slant: 0.03 }, carryOn),
  'a straightened picture': rectified,
  'a resized picture': (source) => resizeRaster(source, SIZE),
};

/** A float chequerboard. Its alpha, if it has one, is in stripes that cross the squares. */
function chequers(channels, dark, bright) {
  const raster = createRaster({ width: 24, height: 24 }, { channels, depth: 32 });
  raster.samples.forEach((_, i) => {
    const x = Math.floor(i / channels) % 24;
    const y = Math.floor(i / channels / 24);
    const colour = ((x >> 2) + (y >> 2)) % 2 ? bright : dark;
    raster.samples[i] = isAlpha(i, channels) ? Number((x + y) % 9 > 2) : colour;
  });
  return raster;
}

const isAlpha = (i, channels) => channels % 2 === 0 && i % channels === channels - 1;
const rangeOf = (values) => [Math.min(...values), Math.max(...values)];

describe.each(Object.entries(RESAMPLERS))('%s', (_, resample) => {
  test.each([1, 2, 3, 4])('keeps %i float channels in the range of the source', async (channels) => {
    for (const range of [
      [0, 50],
      [0, 1],
      [-2, 3],
    ]) {
      const { samples } = await resample(chequers(channels, ...range));
      expect(rangeOf(samples.filter((_, i) => !isAlpha(i, channels)))).toEqual(range);
      expect(samples.filter((value, i) => isAlpha(i, channels) && !(value >= 0 && value <= 1))).toHaveLength(0);
    }
  });
});
