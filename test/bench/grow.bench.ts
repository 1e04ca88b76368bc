import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withMaps } from '#core/image/picture';
import { growPatch } from '#core/operations/grow/patch';
import { tilePatch } from '#core/operations/tile/patch';
import { drawSample } from '#core/generators/samples/index';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';
import { longestUnchecked } from './checkpoints';
import { inTemporaryFolder, measureCommand } from './command';

const tiling = (side) => ({ size: { width: side, height: side }, tile: 'both' });

export default async (bench) => {
  const material = drawSample('stones');
  const sample = withMaps(material, []);
  const grow = (picture, side, threads, options = { runs: 3, warmUps: 1 }) =>
    bench.time(
      () => bench.operate('grow.patch', { pictures: { samples: [picture] }, parameters: tiling(side), threads }),
      options,
    );
  const slow = { runs: 3, warmUps: 0 };

  const small = await grow(sample, 1024, 1);
  bench.report('512x512 grown to 1024x1024, one thread', small, 's');
  // In turns, so that a slow spell of the machine falls on both alike.
  const pairs = [];
  const once = { runs: 1, warmUps: 0 };
  bench.report('to 1024x1024, two threads', await grow(sample, 1024, 2), 's');
  for (let run = 0; run < 5; run++) pairs.push([await grow(sample, 4096, 1, once), await grow(sample, 4096, 2, once)]);
  const alone = bench.median(pairs.map(([one]) => one));
  bench.report('to 4096x4096, one thread', alone, 's');
  bench.report('its time per pixel, against 1024x1024', alone / 16 / small, 'times', { atMost: 1.25 });
  const gain = bench.median(pairs.map(([one, two]) => one / two));
  bench.report('two threads against one at 4096x4096', gain, 'times', { atLeast: 1.6 });
  bench.report('a material of three maps to 2048x2048, two threads', await grow(material, 2048, 2, slow), 's');

  const photo = await resizeRaster(sample, { width: 4000, height: 3000 });
  const tile = () => bench.operate('tile.patch', { pictures: { photo: [photo] }, threads: 2 });
  bench.report('4000x3000 made to tile, two threads', await bench.time(tile, slow), 's');

  await inTemporaryFolder(async (folder) => {
    writeFileSync(join(folder, 'sample.png'), (await encodePicture(sample, 'png', {})).bytes);
    const { seconds, megabytes } = measureCommand('grow sample.png --size 8192x8192 --tile -o grown.png', folder);
    bench.report('the whole command to 8192x8192, in processor time', seconds, 's');
    bench.report('its peak memory', megabytes / 1024, 'GiB', { atMost: 2 });
  });

  const waits = [
    await longestUnchecked(growPatch, { samples: [photo] }, tiling(8192)),
    await longestUnchecked(growPatch, { samples: [material] }, tiling(2048)),
    await longestUnchecked(tilePatch, { photo }, {}),
  ];
  bench.report('longest wait for a checkpoint', Math.max(...waits), 'ms', { atMost: 200 });
};
