import type { Command } from 'commander';
import { UsageError } from '#core/runtime/errors';
import { addCommonFlags, addMetadataFlags, type CommonFlags } from './flags';
import { readFile } from './inputs';
import { inheritFrom } from './originals';
import { addMaterialFlags, targetOf, type MaterialFlags } from './material-flags';
import { isBundle } from './material-sets';
import { checkFormat, checkOutputs, writePicture } from './output';
import { Terminal } from './terminal';

export function defineConvert(command: Command): void {
  command
    .argument('<file>', 'the picture to read, or a material as a folder or a zip')
    .option('--srgb', 'convert the colours to sRGB, and drop the profile');
  addMaterialFlags(command);
  addMetadataFlags(command);
  addCommonFlags(command);
  command.action(async (path: string, flags: CommonFlags & MaterialFlags & { srgb?: boolean }) => {
    const { output, srgb, compression: quality } = flags;
    if (output) checkFormat(output, flags);
    else if (!flags.json) throw new UsageError('Say where the result goes, with -o FILE.');
    if (flags.materials || flags.role || (output && targetOf(output, flags)) || (await isBundle(path))) {
      return (await import('./convert-material')).convertMaterial(path, flags);
    }
    await checkOutputs(output ? [output] : [], []);
    return Terminal.run(flags, async (terminal) => {
      const file = await readFile(terminal, path);
      const { raster, format } = file;
      const inherited = await inheritFrom(terminal, [{ name: path, lead: file, maps: {} }], flags);
      const outputs = output ? await writePicture(terminal, raster, output, { srgb, quality, ...inherited }) : [];
      const { width, height, channels, depth } = raster;
      return { format, width, height, channels, depth, hasProfile: raster.profile !== undefined, outputs };
    });
  });
}
