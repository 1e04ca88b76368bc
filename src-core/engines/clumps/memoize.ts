import { subtask, type Work } from '../../runtime/work';

/** A memoized value. Like a picture, it can be given to `memoKey` as what another value depends on. */
export interface Keyed<Value> {
  key: string | undefined;
  value: Value;
}

/** Memoizes a value for each item, each with an equal part of the progress. */
export async function memoizeEach<Item, Value>(
  items: Item[],
  work: Work,
  describe: (item: Item, index: number, work: Work) => { key: string | undefined; make(): Promise<Value> },
): Promise<Keyed<Value>[]> {
  const results: Keyed<Value>[] = [];
  for (const [k, item] of items.entries()) {
    const { key, make } = describe(item, k, subtask(work, k / items.length, (k + 1) / items.length));
    results.push({ key, value: await work.memoize(key, make) });
    work.progress((k + 1) / items.length);
  }
  return results;
}
