// Whole commands on 4K materials of six maps, against copying one. They are JPEG, as most are published, and are written as PNG.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { drawSample } from '#core/generators/samples/index';
import { resizeRaster } from '#core/image/resize';
import { hash } from '#core/numeric/random';
import { inTemporaryFolder, measureCommand } from './command';

const SIZE = { width: 4096, height: 4096 };
const ROUNDS = 3;

/** A sample, enlarged with its edges joined. It gets a little grain, without which it would be quicker to write than a scan. */
async function saveSet(folder: string, name) {
  const sample = drawSample(name);
  const { height, normal } = sample.maps;
  const maps = { color: sample, normal, height, roughness: height, ao: height, metallic: height };
  const enlarged = new Map();
  mkdirSync(join(folder, name));
  for (const [role, map] of Object.entries(maps)) {
    if (!enlarged.has(map)) enlarged.set(map, await resizeRaster(map, SIZE, { wrap: { x: true, y: true } }));
    const { samples, channels, depth } = enlarged.get(map);
    const grainy = new Uint8ClampedArray(samples.length);
    for (let i = 0; i < grainy.length; i++)
      grainy[i] = (samples[i] >> (depth - 8)) + (hash(role.length, (i / channels) | 0) % 9) - 4;
    await sharp(grainy, { raw: { ...SIZE, channels } })
      .toColourspace(channels === 1 ? 'b-w' : 'srgb')
      .jpeg({ quality: 92 })
      .toFile(join(folder, name, `${name}_${role}.jpg`));
  }
}

export default (bench) =>
  inTemporaryFolder(async (folder) => {
    for (const name of ['stones', 'moss', 'bricks']) await saveSet(folder, name);
    const mix = 'mix stones moss --ratios 60,40 --tile';
    const cases = [
      { label: 'Copying one set', words: 'convert stones' },
      { label: 'Clumps', words: mix, atMost: 2.5 },
      { label: 'Clumps, growing both sets', words: `${mix} --regrow`, atMost: 4 },
      { label: 'Clumps, the whole stones of two pavings', words: 'mix stones bricks --tile --keep-whole', atMost: 2.5 },
      { label: 'Blend', words: `${mix} --engine blend`, atMost: 2.5 },
      { label: 'Blend, growing both sets', words: `${mix} --engine blend --regrow`, atMost: 4 },
    ].map((each) => ({ ...each, runs: [] }));
    // In rounds, so that a change in the machine's load meets all alike.
    for (let round = 0; round < ROUNDS; round++) {
      for (const { words, runs } of cases) {
        const start = performance.now();
        const usage = measureCommand(`${words} -o result.png`, folder);
        runs.push({ ...usage, elapsed: (performance.now() - start) / 1000 });
      }
    }
    const median = ({ runs }, figure: string) => bench.median(runs.map((run) => run[figure]));
    const [copying, ...mixes] = cases;
    bench.report(copying.label, median(copying, 'elapsed'), 's');
    for (const each of mixes) {
      const against = (figure: string) => median(each, figure) / median(copying, figure);
      bench.report(`${each.label}, against that`, against('elapsed'), 'times', { atMost: each.atMost });
      bench.report('  in processor time', against('seconds'), 'times');
      bench.report('  its peak memory', Math.max(...each.runs.map(({ megabytes }) => megabytes)) / 1024, 'GiB', {
        atMost: 1.5,
      });
    }
  });
