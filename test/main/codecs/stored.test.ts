import { expect, test } from 'vitest';
import { decodePicture } from '#main/codecs/decode';
import { encodeStored } from '#main/codecs/stored';
import { countDifferences, noise } from '../../support/pictures';

test.each([1, 2, 3, 4])('%i channels come back as they were stored', async (channels) => {
  const raster = noise(9, 7, 1, channels);
  expect(countDifferences((await decodePicture(await encodeStored(raster), 'a')).raster, raster)).toBe(0);
});
