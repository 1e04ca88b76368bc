import type { CommonFlags } from './flags';
import { pathsOfSet, pictureOfSet, readSet } from './inputs';
import type { MaterialFlags } from './material-flags';
import { findSet, withRoles } from './material-sets';
import { inheritFrom } from './originals';
import { writePicture } from './output';
import { Terminal } from './terminal';

/** `convert` for a whole material. */
export async function convertMaterial(path: string, flags: CommonFlags & MaterialFlags & { srgb?: boolean }) {
  const { output, srgb, compression: quality } = flags;
  const [named] = withRoles([await findSet(path, flags)], flags);
  return Terminal.run(flags, async (terminal) => {
    const set = await readSet(terminal, named);
    const picture = pictureOfSet(set);
    const inherited = await inheritFrom(terminal, [set], flags);
    const options = { srgb, quality, for: flags.for, inputs: pathsOfSet(named), ...inherited };
    const outputs = output ? await writePicture(terminal, picture, output, options) : [];
    const { width, height, channels, depth, profile } = picture;
    const files = Object.entries({ [set.role ?? 'color']: set.lead, ...set.maps });
    const maps = Object.fromEntries(files.map(([role, { name }]) => [role, name]));
    return { format: set.lead.format, width, height, channels, depth, hasProfile: Boolean(profile), maps, outputs };
  });
}
