import type { Work } from './work';

/** Remembers what is worked out from pictures, if each has a key. `about` names the value and all else it depends on. */
export async function recall<Value>(
  pictures: { key?: string }[],
  about: unknown[],
  make: () => Value | Promise<Value>,
  work: Work,
): Promise<Value> {
  const keys = pictures.map(({ key }) => key);
  return keys.every(Boolean) ? work.memoize(JSON.stringify([keys, about]), make) : make();
}
