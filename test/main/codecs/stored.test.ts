import { expect, test } from 'vitest';
import { decodePicture } from '#main/codecs/decode';
import { encodeStored, storedExtension } from '#main/codecs/stored';
import { fingerprint, open, PIXEL_FORMATS, profileFor, speckle } from './support';

test.each(PIXEL_FORMATS)('$channels channels of $depth bits come back bit for bit', async (format) => {
  for (const profile of [undefined, profileFor(format)]) {
    for (const [width, height] of [
      [1, 1],
      [13, 7],
    ]) {
      const raster = speckle(width, height, { ...format, profile });
      const decoded = await decodePicture(await encodeStored(raster), 'stored');
      expect(fingerprint(decoded.raster)).toEqual(fingerprint(raster));
      expect(decoded).toMatchObject({ format: storedExtension(format), notices: [] });
    }
  }
});

test.each([8, 16, 32])('a picture of many bands comes back at %i bits', async (depth) => {
  const raster = speckle(701, 1300, { channels: 3, depth });
  const { samples } = await open(await encodeStored(raster));
  expect(Buffer.compare(new Uint8Array(samples.buffer), new Uint8Array(raster.samples.buffer))).toBe(0);
});
