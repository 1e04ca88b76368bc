import fs from 'node:fs/promises';
import { InputError } from '#core/runtime/errors';
import type { ExportFormat } from '../codecs/formats';
import type { MetadataChoice, Original } from '../codecs/write/options';
import type { Runner } from '../jobs/runner';
import type { DecodedFile } from './pictures';

export function originalOf({ bytes, raster }: DecodedFile): Original {
  return { bytes, width: raster.width, height: raster.height };
}

/** Whether writing to `path` would replace this original. It goes by content, as a project does not know its inputs' paths. */
export async function isStoredAt({ bytes }: Original, path: string): Promise<boolean> {
  const stats = await fs.stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size !== bytes.length) return false;
  return (await fs.readFile(path).catch(() => undefined))?.equals(bytes) ?? false;
}

/** How the user can go on, in the words of the command line, the library or the window. Each is a sentence. */
export interface Remedies {
  general: string;
  location: string;
}

/** Refuses to replace an original, at `path`, with a file that would hold less. */
export async function checkNothingLost(
  runner: Runner,
  { bytes }: Original,
  { path, format, keepLocation, stripMetadata }: MetadataChoice & { path: string; format: ExportFormat },
  remedies: Remedies,
): Promise<void> {
  const { lost, losesLocation } = await runner.run('findLosses', { bytes, format, keepLocation, stripMetadata });
  if (losesLocation) lost.push('the location');
  if (lost.length === 0) return;
  const remedy = losesLocation ? `${remedies.location} ${remedies.general}` : remedies.general;
  throw new InputError(`Replacing ${path} would lose ${new Intl.ListFormat('en-GB').format(lost)}. ${remedy}`);
}
