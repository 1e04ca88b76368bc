import { expect, test } from 'vitest';
import { crop } from '#core/image/raster';
import { resizeRaster } from '#core/image/resize';
import { noise, paint, pixelAt } from '../../support/pictures';
import { largestError, PIXEL_FORMATS, profileFor, speckle } from '../../main/codecs/support';

const SIZES = [
  { width: 7, height: 5 },
  { width: 45, height: 31 },
];

test.each(PIXEL_FORMATS)('one colour in $channels channels of $depth bits stays that colour', async (format) => {
  const dot = speckle(1, 1, { ...format, profile: profileFor(format) });
  const large = await resizeRaster(dot, { width: 20, height: 9 });
  const small = await resizeRaster(large, { width: 3, height: 4 });
  expect(small).toMatchObject({ ...format, width: 3, height: 4, profile: dot.profile });
  expect(pixelAt(small, 2, 3)).toEqual(pixelAt(dot, 0, 0));
});

test.each([40, 150])('a wave sampled at 64 pixels is the same wave at %i', async (width) => {
  const wave = (length) => paint(length, 1, (x) => 32768 + 30000 * Math.sin((4 * Math.PI * (x + 0.5)) / length), 16);
  expect(
    largestError(await resizeRaster(wave(64), { width, height: 1 }, { wrap: { x: true, y: true } }), wave(width)),
  ).toBeLessThan(1);
});

test('detail too fine to keep turns grey, without moiré', async () => {
  const { samples } = await resizeRaster(
    paint(100, 100, (x) => 255 * (x % 2)),
    { width: 23, height: 23 },
    { wrap: { x: true, y: true } },
  );
  expect(Math.max(...samples) - Math.min(...samples)).toBeLessThan(3);
});

test.each(SIZES)('wrapping to $width x $height equals resizing the picture among its repeats', async (size) => {
  const tile = noise(16, 12);
  const repeats = paint(48, 36, (x, y) => pixelAt(tile, x % 16, y % 12));
  const whole = await resizeRaster(repeats, { width: 3 * size.width, height: 3 * size.height });
  const middle = crop(whole, { x: size.width, y: size.height, ...size });
  expect(largestError(await resizeRaster(tile, size, { wrap: { x: true, y: true } }), middle)).toBeLessThan(1.1);
  expect(largestError(await resizeRaster(tile, size), middle)).toBeGreaterThan(5);
});

test.each(SIZES)('hidden colour leaves no fringe at $width x $height', async (size) => {
  const disc = paint(20, 20, (x, y) => (Math.hypot(x - 10, y - 10) < 6 ? [250, 200, 10, 255] : [0, 0, 255, 0]));
  const { samples } = await resizeRaster(disc, size);
  const visible = new Set();
  for (let i = 0; i < samples.length; i += 4) if (samples[i + 3] > 0) visible.add(samples.subarray(i, i + 3).join());
  expect([...visible]).toEqual(['250,200,10']);
});

test('floats keep their range, without overshoot', async () => {
  const { samples } = await resizeRaster(
    paint(8, 1, (x) => (x < 4 ? -3 : 900), 32),
    { width: 21, height: 1 },
  );
  expect([Math.min(...samples), Math.max(...samples)]).toEqual([-3, 900]);
});
