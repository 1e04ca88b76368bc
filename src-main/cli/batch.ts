import { basename, join } from 'node:path';
import { InputError, messageOf, UsageError } from '#core/runtime/errors';
import { extensionOf, formatOfPath } from '../codecs/formats';
import { stemOf } from '../files/names';
import { isFolder, picturesIn, readFile } from './inputs';
import { MaskFolder } from './mask-folder';
import { checkOutputs, identityOf, isMeantAsFolder } from './output';
import { perform, type TaskFlags } from './perform';
import type { StepRequest } from './request';
import { Terminal } from './terminal';

/** Heals each photo of a folder. A bad one is reported and skipped, and makes the exit code 1. */
export async function healFolder(
  folder: string,
  flags: TaskFlags,
  requestFor: (photo: string, masks?: Record<string, string>) => Promise<StepRequest>,
) {
  const { output: outputFolder } = flags;
  if (!outputFolder || !(await isMeantAsFolder(outputFolder)))
    throw new UsageError(`${folder} is a folder, so give -o a folder too.`);
  if (flags.maps || flags.role || flags.for)
    throw new UsageError('--maps, --role and --for take one material. If the folder is one, add --materials.');
  if (flags.fillOnly && flags.format === 'jpeg')
    throw new UsageError('--fill-only needs a --format with transparency.');
  const commonInputs: string[] = [];
  const maskFolders: [flag: string, masks: MaskFolder][] = [];
  for (const flag of ['mask', 'sampleMask', 'avoidMask', 'source']) {
    const path = flags[flag];
    if (typeof path !== 'string') continue;
    if (flag !== 'source' && (await isFolder(path))) maskFolders.push([flag, await MaskFolder.read(path, folder)]);
    else commonInputs.push(path);
  }
  const otherInputs = [...commonInputs, ...maskFolders.flatMap(([, { files }]) => files)];
  const masksOf = (photo: string) =>
    Object.fromEntries(maskFolders.map(([flag, masks]) => [flag, masks.maskFor(photo)]));
  const photos = await without(await picturesIn(folder), otherInputs);
  if (photos.length === 0) throw new InputError(`There are no pictures in ${folder}.`);
  // A wrong flag gives one error, too. The photo stands in for its own masks, which may be missing.
  await requestFor(photos[0], Object.fromEntries(maskFolders.map(([flag]) => [flag, photos[0]])));
  const outputs = outputNames(photos, flags).map((name) => join(outputFolder, name));
  await checkOutputs(outputs, [...photos, ...otherInputs]);

  await Terminal.run(flags, async (terminal) => {
    // Read first, so that a bad mask gives one error and not one for each photo.
    for (const path of commonInputs) await readFile(terminal, path);
    const results: object[] = [];
    const failures: { photo: string; error: string }[] = [];
    for (const [i, photo] of photos.entries()) {
      const label = `${i + 1}/${photos.length} ${basename(photo)}`;
      const onProgress = (fraction: number) => terminal.progress((i + fraction) / photos.length, label);
      onProgress(0);
      try {
        const request = await requestFor(photo, masksOf(photo));
        results.push({
          photo,
          ...(await perform(terminal, request, { ...flags, output: outputs[i] }, onProgress)),
        });
      } catch (error) {
        failures.push({ photo, error: messageOf(error) });
        terminal.say(`mottle: skipped ${photo}. ${messageOf(error)}`);
        process.exitCode = 1;
      }
    }
    if (failures.length > 0 || process.stderr.isTTY)
      terminal.say(`Healed ${results.length} of ${photos.length} photos.`);
    return { results, failures };
  });
}

/** Each keeps its name and format where it can. `a.heic` beside `a.png` becomes `a.heic.png`. */
function outputNames(photos: string[], { format, fillOnly }: TaskFlags): string[] {
  const extension = extensionOf(format ?? 'png');
  const keepsName = (photo: string) => !format && !fillOnly && formatOfPath(photo);
  const names = photos.map((photo) => (keepsName(photo) ? basename(photo) : `${stemOf(photo)}.${extension}`));
  // Many file systems are case-insensitive.
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  const clashes = (name: string) => counts.get(name.toLowerCase()) !== 1;
  return names.map((name, i) =>
    clashes(name) && name !== basename(photos[i]) ? `${basename(photos[i])}.${extension}` : name,
  );
}

async function without(paths: string[], others: string[]): Promise<string[]> {
  const identities = await Promise.all(paths.map(identityOf));
  const unwanted = new Set(await Promise.all(others.map(identityOf)));
  return paths.filter((_, i) => !unwanted.has(identities[i]));
}
