import { expect, test } from 'vitest';
import { crop } from '#core/image/raster';
import { encodeAnimation } from '#main/codecs/animation';
import { decodePicture } from '#main/codecs/decode';
import { loadSharp } from '#main/codecs/sharp';
import { countDifferences, noise, paint } from '../../support/pictures';
import { card, largestError } from './support';

/** The left half stays, and the right half changes its colours. */
const FRAMES = [0, 1, 2].map((frame) =>
  paint(64, 48, (x, y) => [4 * x, 5 * y, x < 32 ? 2 * (x + y) : 120 * frame, 255]),
);

async function play(bytes) {
  const image = loadSharp()(bytes, { animated: true });
  const { width, height, pageHeight = height, pages, delay, loop } = await image.metadata();
  const strip = {
    width,
    height,
    channels: 4,
    depth: 8,
    samples: (await image.ensureAlpha().raw().toUint8Array()).data,
  };
  const frames = Array.from({ length: pages }, (_, i) =>
    crop(strip, { x: 0, y: i * pageHeight, width, height: pageHeight }),
  );
  return { frames, delay, loop };
}

test.each([
  ['webp', [83, 84, 83]],
  ['gif', [80, 90, 80]],
])('%s loops through the frames at their pace', async (format, delay) => {
  const { bytes } = await encodeAnimation(FRAMES, format, { framesPerSecond: 12 });
  const played = await play(bytes);
  expect(played).toMatchObject({ delay, loop: 0 });
  FRAMES.forEach((frame, i) => expect(largestError(played.frames[i], frame)).toBeLessThan(50));
  expect((await decodePicture(bytes, 'loop')).notices).toEqual(['loop has 3 frames. Only the first was read.']);
});

test('what stays still in a GIF does not flicker', async () => {
  const { frames } = await play((await encodeAnimation(FRAMES, 'gif', { framesPerSecond: 10 })).bytes);
  for (const frame of frames.slice(1)) expect(countDifferences(frame, frames[0], (x) => x < 32)).toBe(0);
});

test('a GIF of few colours is exact', async () => {
  const { frames } = await play((await encodeAnimation([card(3), card(1)], 'gif', { framesPerSecond: 10 })).bytes);
  const opaque = card(4);
  for (let i = 3; i < opaque.samples.length; i += 4) opaque.samples[i] = 255;
  expect(largestError(frames[0], opaque)).toBe(0);
});

test('frames and paces that cannot be played are refused', async () => {
  const encode = (frames, framesPerSecond = 10) => encodeAnimation(frames, 'webp', { framesPerSecond });
  await expect(encode([])).rejects.toThrow(/at least one frame/);
  await expect(encode([noise(2, 2), noise(3, 2)])).rejects.toThrow(/one size/);
  await expect(encode(FRAMES, 0)).rejects.toThrow(/Choose 0.1 to 50/);
  await expect(encode(Array(50_000).fill(FRAMES[0]))).rejects.toThrow(/fewer or smaller frames/);
});
