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

/**
 * Refuses to replace an original, at `path`, with a file that would hold less. `remedy` is a sentence on how to go on,
 * in the words of the command line, the library or the window.
 */
export async function checkNothingLost(
  runner: Runner,
  { bytes }: Original,
  { path, format, keepLocation, stripMetadata }: MetadataChoice & { path: string; format: ExportFormat },
  remedy: string,
): Promise<void> {
  const lost = await runner.run('findLosses', { bytes, format, keepLocation, stripMetadata });
  if (lost.length === 0) return;
  throw new InputError(`Replacing ${path} would lose ${new Intl.ListFormat('en-GB').format(lost)}. ${remedy}`);
}
