// The whole command, on a photo of the usual size and on one ten times as large.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRaster } from '#core/image/raster';
import { drawSample } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { inBox, maskWhere } from '../support/pictures';
import { inTemporaryFolder, measureCommand, measureNode } from './command';

const SIZES = { tiny: [32, 32], usual: [4000, 2600], large: [12_650, 8220] };

/** A sample, repeated with a shift from row to row, so that it compresses as a photo does. */
function photoOf(sample, width, height) {
  const photo = createRaster({ width, height }, sample);
  const [rowLength, sampleRow] = [width * sample.channels, sample.width * sample.channels];
  for (let y = 0; y < height; y++) {
    for (let at = 0, turn = 0; at < rowLength; at += sampleRow, turn++) {
      const start = ((y + 97 * turn) % sample.height) * sampleRow;
      photo.samples.set(
        sample.samples.subarray(start, start + Math.min(sampleRow, rowLength - at)),
        y * rowLength + at,
      );
    }
  }
  return photo;
}

export default (bench) =>
  inTemporaryFolder(async (folder) => {
    const sample = await drawSample('stones', quietWork);
    for (const [name, [width, height]] of Object.entries(SIZES)) {
      const write = async (file, raster, format) =>
        writeFileSync(join(folder, file), (await encodePicture(raster, format)).bytes);
      const photo = photoOf(sample, width, height);
      for (const format of ['png', 'jpeg']) await write(`${name}.${format}`, photo, format);
      const side = Math.min(200, width / 8);
      await write(`${name}-hole.png`, maskWhere(width, height, inBox(width / 2, height / 2, side, side)), 'png');
    }

    const least = (measure) => Math.min(...Array.from({ length: 7 }, () => measure().seconds));
    const node = least(() => measureNode(['--eval', '0']));
    const start = least(() => measureCommand('heal tiny.png --mask tiny-hole.png --threads 1 -o out.png', folder));
    bench.report('healing 32x32, against starting Node', start / node, 'x the processor time');

    for (const words of [
      'convert SIZE.png -o out.tif',
      'heal SIZE.jpeg --mask SIZE-hole.png -o out.jpeg',
      'heal SIZE.png --mask SIZE-hole.png --project SIZE',
    ]) {
      const [usual, large] = ['usual', 'large'].map((size) => measureCommand(words.replaceAll('SIZE', size), folder));
      bench.note(
        `${words}: at 104 megapixels, ${large.seconds.toFixed(1)} processor seconds and ${Math.round(large.megabytes)} MB`,
      );
      bench.report('ten times the pixels', large.seconds / usual.seconds, 'x the time', { atMost: 12 });
      bench.report('ten times the pixels', large.megabytes / usual.megabytes, 'x the memory', { atMost: 10 });
    }
  });
