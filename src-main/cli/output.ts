import fs from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { isPacking, rolesIn } from '#core/image/packings';
import { holdsColour } from '#core/image/materials';
import type { Picture } from '#core/image/picture';
import { UsageError } from '#core/runtime/errors';
import { EXPORT_FORMATS, extensionOf, formatOfPath, type ExportFormat } from '../codecs/formats';
import { checkWritable, writeExport } from '../files/export';
import { mapFileName, stemOf } from '../files/names';
import type { Encoding } from '../jobs/procedures/files';
import type { ExportedFile } from '../materials/export';
import { isFolder } from './inputs';
import { targetOf, type MaterialFlags } from './material-flags';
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

/** Refuses a name that neither a picture nor a material can be written under. */
export function checkFormat(output: string, flags: Pick<MaterialFlags, 'for'>): void {
  if (!targetOf(output, flags)) outputFormat(output);
}

interface Destination extends Pick<MaterialFlags, 'for'> {
  /** By role. A packing that is named here is packed from the picture's maps. */
  mapPaths?: Record<string, string>;
  mapOriginals?: Record<string, Encoding['original']>;
  /** What must not be written over, where the names of the files could not be checked before. */
  inputs?: string[];
}

/** Writes a picture and its maps, and gives the paths. A map without a path of its own is named after its role. */
export async function writePicture(
  terminal: Terminal,
  picture: Picture,
  path: string,
  options: Omit<Encoding, 'format'> & Destination = {},
): Promise<string[]> {
  const { mapPaths, mapOriginals, for: engine, inputs, ...encoding } = options;
  const target = targetOf(path, { for: engine });
  if (target) {
    const { exportForTarget } = await import('../materials/export');
    const format = formatOfPath(path) ?? 'png';
    const { files, notices } = await exportForTarget(terminal.runner, picture, { target, stem: stemOf(path), format });
    terminal.notice(...notices);
    return writeBeside(path, files, inputs);
  }
  const { maps: own, ...lead } = picture;
  const maps = { ...own };
  for (const role of Object.keys(mapPaths ?? {})) {
    const canPack = isPacking(role) && rolesIn(role).some((part) => own?.[part] || part === picture.role);
    if (!maps[role] && canPack) maps[role] = await terminal.runner.run('packMaps', { picture, role });
  }
  const files = [
    { path, raster: lead, role: picture.role, encoding },
    ...Object.entries(maps).map(([role, raster]) => ({
      path: mapPaths?.[role] ?? mapFileName(path, role),
      raster,
      role,
      encoding: { ...encoding, original: mapOriginals?.[role], keepLocation: false, replacesOriginal: false },
    })),
  ];
  if (inputs)
    await checkOutputs(
      files.map((file) => file.path),
      inputs,
    );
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

/** Writes files into the folder of `output`, and gives their paths. */
export async function writeBeside(output: string, files: ExportedFile[], inputs: string[] = []): Promise<string[]> {
  const paths = files.map(({ name }) => join(dirname(output), name));
  await checkOutputs(paths, inputs);
  for (const [i, { bytes }] of files.entries()) await writeExport(paths[i], bytes);
  return paths;
}

/**
 * Where to write the packed, gloss and DirectX files that pictures came with, besides the unpacked maps. Scripts that
 * name such files expect them back.
 */
export function repackedPaths(output: string, pictures: { maps?: object }[]): Record<string, string> {
  const roles = ['gloss', 'orm', 'normal-dx'].filter((role) => pictures.some(({ maps = {} }) => role in maps));
  return Object.fromEntries(roles.map((role) => [role, mapFileName(output, role)]));
}

/** The same for every spelling of one file, through links and in any letter case. */
export async function identityOf(path: string): Promise<string> {
  const stats = await fs.stat(path, { bigint: true }).catch(() => undefined);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}
