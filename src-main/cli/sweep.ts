import { extname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { withMaps } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import { UsageError } from '#core/work/errors';
import { EXPORT_FORMATS, extensionOf, formatOfPath } from '../codecs/formats';
import { writeAtomically } from '../files/atomic';
import { sweep } from '../jobs/sweep';
import { addCommonFlags, addSeedFlag, numberFrom } from './flags';
import { addOperationFlags } from './operation-flags';
import { writePicture } from './output';
import type { TaskFlags } from './perform';
import { readRequest } from './request';
import { buildRequest } from './task';
import { Terminal } from './terminal';

export function defineSweep(command: Command): void {
  command
    .argument('<from>', 'the texture of the first frame')
    .argument('<to>', 'the texture of the last frame')
    .option('--step <points>', 'how far the shares move from frame to frame', numberFrom(0.1, 100), 2.5)
    .option('--fps <count>', 'frames a second in an animation', numberFrom(1, 50), 12)
    .addOption(new Option('--format <format>', 'the format of frames in a folder').choices(EXPORT_FORMATS))
    .option('--materials', 'take along the maps that lie beside each picture, for frames in a folder');
  addCommonFlags(command, 'a folder for the frames, or an animated .webp or .gif');
  addSeedFlag(command);
  addOperationFlags(command, 'mix', ['ratios']);
  command.action(async (from: string, to: string, flags: TaskFlags & { step: number; fps: number }) => {
    const { output } = flags;
    const animation = (['webp', 'gif'] as const).find((format) => extname(output ?? '').toLowerCase() === `.${format}`);
    if (!output || (!animation && formatOfPath(output))) {
      throw new UsageError('Give -o a folder for the frames, or a file that ends in .webp or .gif.');
    }
    const request = await buildRequest('mix', [from, to], flags);
    return Terminal.run(flags, async (terminal) => {
      const { recipe } = await readRequest(terminal, request);
      const frames: Raster[] = [];
      const outputs: string[] = [];
      let count = 0;
      const onProgress = (fraction: number) => terminal.progress(fraction);
      for await (const { picture, notices, number } of sweep(terminal.runner, recipe, flags.step, { onProgress })) {
        terminal.notice(...notices);
        count++;
        const path = join(output, `frame-${number}.${extensionOf(flags.format ?? 'png')}`);
        if (animation) frames.push(withMaps(picture, []));
        else outputs.push(...(await writePicture(terminal, picture, path, { quality: flags.compression })));
      }
      if (animation) {
        const { bytes, notices } = await terminal.runner.run('animate', {
          frames,
          format: animation,
          framesPerSecond: flags.fps,
        });
        await writeAtomically(output, bytes);
        terminal.notice(...notices);
        outputs.push(output);
      }
      return { operation: recipe.operation, seed: recipe.seed, frames: count, outputs };
    });
  });
}
