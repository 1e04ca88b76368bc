import fs from 'node:fs/promises';
import { presetSchema, type Preset } from '#core/operations/preset';
import { packagePath } from '../locations';

export async function presetNames(task: string): Promise<string[]> {
  const files = await fs.readdir(packagePath('assets', 'presets', task));
  return files.flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []).sort();
}

/** Gives nothing for a name that is no preset of the task. */
export async function findPreset(task: string, name: string): Promise<Preset | undefined> {
  const known = (await presetNames(task)).find((candidate) => candidate === name.toLowerCase());
  if (!known) return undefined;
  return presetSchema.parse(
    JSON.parse(await fs.readFile(packagePath('assets', 'presets', task, `${known}.json`), 'utf8')),
  );
}
