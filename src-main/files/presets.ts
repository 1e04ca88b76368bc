import fs from 'node:fs/promises';
import { presetSchema, type Preset } from '#core/operations/preset';
import { packagePath } from '../locations';

export async function presetNames(task: string): Promise<string[]> {
  const files = await fs.readdir(packagePath('assets', 'presets', task));
  return files.flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []).sort();
}

/** The tasks that have presets. */
export function presetTasks(): Promise<string[]> {
  return fs.readdir(packagePath('assets', 'presets'));
}

/** Finds one by its file's name, or else by its title in the gallery. */
export async function findPreset(task: string, name: string): Promise<Preset | undefined> {
  const wanted = slugOf(name);
  const names = await presetNames(task);
  if (names.includes(wanted)) return readPreset(task, wanted);
  const presets = await Promise.all(names.map((other) => readPreset(task, other)));
  return presets.find(({ title }) => slugOf(title) === wanted);
}

async function readPreset(task: string, name: string): Promise<Preset> {
  const text = await fs.readFile(packagePath('assets', 'presets', task, `${name}.json`), 'utf8');
  return presetSchema.parse(JSON.parse(text));
}

/** As it is easiest to type: "Lévy’s curve" gives `levys-curve`. */
function slugOf(name: string): string {
  return name
    .normalize('NFD')
    .replace(/[\p{M}'’]/gu, '')
    .replaceAll(' ', '-')
    .toLowerCase();
}
