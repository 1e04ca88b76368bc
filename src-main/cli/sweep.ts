import { extname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { formatSize } from '#core/numeric/box';
import { MAX_PIXELS } from '#core/image/limits';
import { withMaps, type Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import engines from '#core/operations/mix/engines';
import { UsageError } from '#core/runtime/errors';
import { EXPORT_FORMATS, extensionOf } from '../codecs/formats';
import { writeExport } from '../files/export';
import { mapFileName } from '../files/names';
import { frameNumbers, sweep } from '../jobs/sweep';
import { addCommonFlags, addSeedFlag, numberInRange } from './flags';
import { addMaterialFlags, targetOf } from './material-flags';
import { addOperationFlags } from './operation-flags';
import { checkOutputs, isMeantAsFolder, repackedPaths, writePicture } from './output';
import type { TaskFlags } from './perform';
import { pathsOfRequest, readRequest } from './request';
import { buildRequest } from './task';
import { Terminal } from './terminal';

export function defineSweep(command: Command): void {
  command
    .argument('<from>', 'the texture of the first frame')
    .argument('<to>', 'the texture of the last frame')
    .option('--step <points>', 'how far the shares move from frame to frame', numberInRange(0.1, 100), 2.5)
    .option('--fps <count>', 'frames a second in an animation', numberInRange(1, 50), 12)
    .addOption(new Option('--format <format>', 'the format of frames in a folder').choices(EXPORT_FORMATS));
  addMaterialFlags(command);
  addCommonFlags(command, 'a folder for the frames, or an animated .webp or .gif');
  addSeedFlag(command);
  addOperationFlags(command, engines, ['ratios']);
  command.action(async (from: string, to: string, flags: TaskFlags & { step: number; fps: number }) => {
    const { output } = flags;
    const animation = (['webp', 'gif'] as const).find((format) => extname(output ?? '').toLowerCase() === `.${format}`);
    if (!output || !(animation || (await isMeantAsFolder(output)))) {
      throw new UsageError('Give -o a folder for the frames, or a file that ends in .webp or .gif.');
    }
    const request = await buildRequest('mix', [from, to], flags);
    const [first] = request.pictures.textures;
    const framePath = (number: string) => join(output, `frame-${number}.${extensionOf(flags.format ?? 'png')}`);
    const frames = frameNumbers(flags.step).map(framePath);
    targetOf(animation ? output : frames[0], flags);
    const loose = request.pictures.textures.filter(({ bundle }) => !bundle);
    const mapsOf = (path: string) => Object.keys(first.maps).map((role) => mapFileName(path, role));
    await checkOutputs(animation ? [output] : [...frames, ...frames.flatMap(mapsOf)], pathsOfRequest(request));

    return Terminal.run(flags, async (terminal) => {
      const { recipe } = await readRequest(terminal, request);
      const drawn = sweep(terminal.runner, recipe, flags.step, {
        onProgress: (fraction) => terminal.progress(fraction),
      });
      const outputs: string[] = [];
      const rasters: Raster[] = [];
      for await (const { picture, notices, number } of drawn) {
        terminal.notice(...notices);
        if (animation) rasters.push(frameOfAnimation(picture, frames.length));
        else {
          const path = framePath(number);
          const options = { quality: flags.compression, for: flags.for, mapPaths: repackedPaths(path, loose) };
          outputs.push(
            ...(await writePicture(terminal, picture, path, { ...options, inputs: pathsOfRequest(request) })),
          );
        }
      }
      if (animation) {
        const input = { frames: rasters, format: animation, framesPerSecond: flags.fps };
        const { bytes, notices } = await terminal.runner.run('animate', input);
        await writeExport(output, bytes);
        terminal.notice(...notices);
        outputs.push(output);
      }
      return { operation: recipe.operation, seed: recipe.seed, frames: frames.length, outputs };
    });
  });
}

/** Refuses at the first frame what the encoder would refuse after the last. */
function frameOfAnimation(picture: Picture, count: number): Raster {
  if (count * picture.width * picture.height <= MAX_PIXELS) return withMaps(picture, []);
  throw new UsageError(
    `${count} frames of ${formatSize(picture)} are too much for one animation. ` +
      'Raise --step, lower --size, or give -o a folder.',
  );
}
