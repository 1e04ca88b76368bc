// Times whole commands with each speed-up on and off. The runs alternate, so a busy machine slows both sides alike.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawSample } from '#core/generators/samples/index';
import { withMaps } from '#core/image/picture';
import { encodePicture } from '#main/codecs/encode';
import { packagePath } from '#main/locations';
import type { Speedup } from '#main/speedups';
import { maskWhere } from '../support/pictures';
import { inTemporaryFolder } from './command';

const ROUNDS = 5;
const SPEEDUPS: Speedup[] = ['bytecode', 'png-reader', 'inline-runner'];
const COMMANDS = [
  'heal photo.png --mask hole.png',
  'grow stones.png --size 768x768',
  'mix stones.png moss.png --size 768x768',
  'convert photo.png',
];

async function writeInputs(folder: string) {
  const [stones, moss, photo] = (['stones', 'moss', 'boardwalk'] as const).map((name) =>
    withMaps(drawSample(name), []),
  );
  const hole = maskWhere(photo.width, photo.height, (x, y) => Math.hypot(x - 500, y - 400) <= 50);
  for (const [name, raster] of Object.entries({ stones, moss, photo, hole })) {
    writeFileSync(join(folder, `${name}.png`), (await encodePicture(raster, 'png')).bytes);
  }
}

function secondsOf(command: string, cwd: string, without = '') {
  const words = [packagePath('dist', 'cli.js'), ...command.split(' '), '-o', 'out.png'];
  const env = { ...process.env, MOTTLE_WITHOUT: without };
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, words, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return (performance.now() - start) / 1000;
}

export default (bench) =>
  inTemporaryFolder(async (folder) => {
    await writeInputs(folder);
    for (const command of COMMANDS) {
      const variants = ['', ...SPEEDUPS];
      const seconds = Object.fromEntries(variants.map((variant) => [variant, []]));
      for (let round = 0; round < ROUNDS; round++) {
        for (const variant of round % 2 ? variants.toReversed() : variants) {
          seconds[variant].push(secondsOf(command, folder, variant));
        }
      }
      bench.report(command, bench.median(seconds['']), 's');
      for (const speedup of SPEEDUPS) {
        const ratios = seconds[speedup].map((off, round) => seconds[''][round] / off);
        bench.report(`  ${speedup}, on against off`, bench.median(ratios), 'times');
      }
    }
  });
