import type { MapSet } from '#core/image/materials';
import type { MetadataChoice, Original } from '../codecs/write/options';
import { checkNothingLost, isStoredAt, originalOf } from '../files/originals';
import type { DecodedFile } from '../files/pictures';
import type { CommonFlags } from './flags';
import { outputFormat } from './output';
import type { Terminal } from './terminal';

/** The files whose metadata a picture and its maps get, and how much of it. */
export interface Inheritance extends MetadataChoice {
  original?: Original;
  mapOriginals?: Record<string, Original | undefined>;
}

const REMEDY = 'Give -o another name, or add --allow-loss to replace it anyway.';

/** For a result that is made from `sets`. One of several pictures passes on its metadata only if it is edited in place. */
export async function inheritFrom(terminal: Terminal, sets: MapSet<DecodedFile>[], flags: CommonFlags) {
  if (sets.length === 0) return {};
  const [{ lead, maps }] = sets;
  const mapOriginals = Object.fromEntries(Object.entries(maps).map(([role, file]) => [role, originalOf(file)]));
  return planInheritance(terminal, { original: originalOf(lead), mapOriginals }, sets.length === 1, flags);
}

/** Refuses an edit in place that would lose something, unless the flags allow it. */
export async function planInheritance(
  { runner }: Terminal,
  originals: Inheritance,
  isOnlySource: boolean,
  { output: path, keepLocation, stripMetadata, allowLoss }: CommonFlags,
): Promise<Inheritance> {
  const { original } = originals;
  const choice = { keepLocation, stripMetadata };
  const inPlace = path && original && (await isStoredAt(original, path));
  if (inPlace && !allowLoss) {
    await checkNothingLost(runner, original, { path, format: outputFormat(path), ...choice }, REMEDY);
  }
  return inPlace || isOnlySource ? { ...originals, ...choice, replacesOriginal: Boolean(inPlace) } : {};
}
