import { existsSync } from 'node:fs';
import type { Preset } from '#core/operations/preset';
import { UsageError } from '#core/runtime/errors';
import { findPreset, presetNames, presetTasks } from '../files/presets';

/** The preset that a command's argument names, or nothing if it is a path. A word that is neither is refused. */
export async function presetUnlessFile(task: string, word: string): Promise<Preset | undefined> {
  const preset = await findPreset(task, word);
  if (preset || /[./\\]/.test(word) || existsSync(word)) return preset;
  for (const other of await presetTasks()) {
    if (await findPreset(other, word))
      throw new UsageError(`"${word}" is another kind of pattern. Use mottle ${other}.`);
  }
  throw new UsageError(`"${word}" is no preset and no file. ${await listPresets(task)}`);
}

export async function listPresets(task: string): Promise<string> {
  return `The presets are ${(await presetNames(task)).join(', ')}.`;
}
