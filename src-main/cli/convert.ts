import type { Command } from 'commander';
import { UsageError } from '#core/work/errors';
import { addCommonFlags, type CommonFlags } from './flags';
import { readFile } from './inputs';
import { checkOutputs, outputFormat, writePicture } from './output';
import { Terminal } from './terminal';

export function defineConvert(command: Command): void {
  command
    .argument('<file>', 'the picture to read')
    .option('--srgb', 'convert the colours to sRGB, and drop the profile');
  addCommonFlags(command);
  command.action(async (path: string, flags: CommonFlags & { srgb?: boolean }) => {
    const { output, srgb, compression: quality } = flags;
    if (output) outputFormat(output);
    else if (!flags.json) throw new UsageError('Say where the result goes, with -o FILE.');
    await checkOutputs(output ? [output] : [], []);
    return Terminal.run(flags, async (terminal) => {
      const { raster, format } = await readFile(terminal, path);
      const outputs = output ? await writePicture(terminal, raster, output, { srgb, quality }) : [];
      const { width, height, channels, depth } = raster;
      return { format, width, height, channels, depth, hasProfile: raster.profile !== undefined, outputs };
    });
  });
}
