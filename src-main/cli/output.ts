import fs from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { holdsColour } from '#core/image/materials';
import type { Picture } from '#core/image/picture';
import { UsageError } from '#core/runtime/errors';
import { EXPORT_FORMATS, extensionOf, formatOfPath, type ExportFormat } from '../codecs/formats';
import { checkWritable, writeExport } from '../files/export';
import { mapFileName } from '../files/names';
import type { Encoding } from '../jobs/procedures/files';
import { isFolder } from './inputs';
import type { Terminal } from './terminal';

export function outputFormat(path: string): ExportFormat {
  const format = formatOfPath(path);
  if (format) return format;
  const endings = EXPORT_FORMATS.map((known) => `.${extensionOf(known)}`).join(', ');
  throw new UsageError(`-o ${path} does not end in a format that Mottle writes. Use one of ${endings}.`);
}

/** A new name with an ending such as `.mp4` is meant as a file, unless a slash follows it. */
export async function isMeantAsFolder(path: string): Promise<boolean> {
  return !/\.[a-z][a-z\d]{1,3}$/i.test(path) || isFolder(path);
}

/** Where a map that was given with `--maps` goes: beside the output, under its own name. */
export function besideOutput(output: string, map: string): string {
  const name = basename(map);
  return join(dirname(output), formatOfPath(name) ? name : `${name.slice(0, -extname(name).length || undefined)}.png`);
}

/** Refuses, before any work, outputs that would land on an input or on each other, or that cannot be written. */
export async function checkOutputs(outputs: string[], inputs: string[]): Promise<void> {
  const taken = new Set(await Promise.all(inputs.map(identityOf)));
  for (const output of outputs) {
    if (await isFolder(output)) throw new UsageError(`${output} is a folder. Give -o the name of a file.`);
    const identity = await identityOf(output);
    if (taken.has(identity)) {
      throw new UsageError(
        `Writing ${output} would overwrite an input or another result. Give -o another folder or name.`,
      );
    }
    taken.add(identity);
    await checkWritable(output);
  }
}

/** Writes a picture and its maps, and gives the paths. A map without a path of its own is named after its role. */
export async function writePicture(
  terminal: Terminal,
  picture: Picture,
  path: string,
  options: Omit<Encoding, 'format'> & {
    mapOriginals?: Record<string, Encoding['original']>;
    mapPaths?: Record<string, string>;
  } = {},
): Promise<string[]> {
  const { mapPaths, mapOriginals, ...encoding } = options;
  const { maps = {}, ...lead } = picture;
  const files = [
    { path, raster: lead, role: picture.role, encoding },
    ...Object.entries(maps).map(([role, raster]) => ({
      path: mapPaths?.[role] ?? mapFileName(path, role),
      raster,
      role,
      encoding: { ...encoding, original: mapOriginals?.[role], keepLocation: false },
    })),
  ];
  // All are encoded before any is written, so that a refusal leaves no half of a material.
  const encoded = await Promise.all(
    files.map(async ({ path, raster, role, encoding }) => {
      const input = { ...encoding, isData: !holdsColour(role), raster, format: outputFormat(path) };
      return { path, ...(await terminal.runner.run('encode', input)) };
    }),
  );
  for (const { path, bytes, notices } of encoded) {
    await writeExport(path, bytes);
    terminal.notice(...notices.map((notice) => `${path}: ${notice}`));
  }
  return files.map((file) => file.path);
}

/** The same for every spelling of one file, through links and in any letter case. */
export async function identityOf(path: string): Promise<string> {
  const stats = await fs.stat(path, { bigint: true }).catch(() => undefined);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}
