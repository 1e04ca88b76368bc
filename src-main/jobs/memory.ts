const COLLECT_AFTER_BYTES = 256 * 2 ** 20;

let uncollected = 0;
let collect: (() => void) | undefined;

/**
 * Counts shared memory that this thread made or was sent, and collects garbage now and then.
 * V8 leaves shared memory out of its accounts, and a buffer lives until every thread that saw it has collected.
 */
export function noteSharedBytes(bytes: number): void {
  uncollected += bytes;
  if (uncollected < COLLECT_AFTER_BYTES) return;
  uncollected = 0;
  if (!collect) {
    // Not imported, as most commands never get here, and loading these would slow every start.
    process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collect();
}

/** The size of all the arrays in a piece of plain data. */
export function byteSize(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== 'object' || value === null || seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce<number>((sum, part) => sum + byteSize(part, seen), 0);
}
