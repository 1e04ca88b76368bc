import { findOperation } from '#core/operations/list';
import { parseParameters, type ParameterValues } from '#core/operations/parameters';
import type { Preset } from '#core/operations/preset';
import type { Step } from '#core/project/document';
import { newId } from '../host/files';
import { useEditing } from '../stores/editing';
import { useSelection } from '../stores/selection';

const files = import.meta.glob<Preset>('../../assets/presets/*/*.json', { eager: true, import: 'default' });
const thumbnails = import.meta.glob<string>('../../assets/presets/*/*.webp', { eager: true, import: 'default' });

export const PRESETS = Object.entries(files).map(([path, preset]) => ({
  ...preset,
  thumbnail: thumbnails[path.replace(/json$/, 'webp')],
}));

/** Adds a step with the preset's settings, and opens it while it is drawn. */
export async function startFrom({ title, operation, parameters, seed }: Preset): Promise<void> {
  const editing = useEditing();
  const selection = useSelection();
  const id = newId();
  const edit = { kind: 'addStep', id, name: title, preset: title, operation, parameters, seed } as const;
  await editing.edit(edit, { label: title }, true);
  if (selection.workspace === 'pattern') selection.open(id);
}

/** The settings of the preset that a step began as, unless it has changed engine since. */
export function presetValuesOf({ preset, operation }: Step): ParameterValues | undefined {
  const found = PRESETS.find((other) => other.title === preset && other.operation === operation);
  return found && parseParameters(findOperation(operation), found.parameters);
}
