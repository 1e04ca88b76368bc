import { findOperation } from '#core/operations/list';
import { DEFAULT_SEED, parseParameters } from '#core/operations/parameters';
import type { Preset } from '#core/operations/preset';
import type { Step } from '#core/project/document';
import { newId } from '../host/files';

const files = import.meta.glob<Preset>('../../assets/presets/*/*.json', { eager: true, import: 'default' });
const thumbnails = import.meta.glob<string>('../../assets/presets/*/*.webp', { eager: true, import: 'default' });

export const PRESETS = Object.entries(files).map(([path, preset]) => ({
  ...preset,
  thumbnail: thumbnails[path.replace(/json$/, 'webp')],
}));

export function draftOfPreset({ title, operation, parameters, seed = DEFAULT_SEED }: Preset): Step {
  const values = parseParameters(findOperation(operation), parameters);
  return { id: newId(), name: title, operation, inputs: {}, masks: {}, parameters: values, seed };
}
