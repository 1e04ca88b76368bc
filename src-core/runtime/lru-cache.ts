interface LruOptions<Value> {
  /** A value's size, in the units of the capacity. By default it is the bytes of the typed arrays in it. */
  sizeOf?: (value: Value) => number;
  /** The keys that may not be evicted. It is called only when the cache is over its capacity. */
  pinned?: () => Iterable<string>;
}

/** Evicts the least recently used values once their total size exceeds a capacity. The newest stays whatever its size. */
export class LruCache<Value> {
  /** A `Map` keeps the order of insertion, so the least recently used is first. */
  private readonly entries = new Map<string, { value: Value; size: number }>();
  private totalSize = 0;

  constructor(
    private readonly capacity: number,
    private readonly options: LruOptions<Value> = {},
  ) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  sizeOf(key: string): number {
    return this.entries.get(key)?.size ?? 0;
  }

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  set(key: string, value: Value): void {
    this.delete(key);
    const size = (this.options.sizeOf ?? byteSize)(value);
    this.totalSize += size;
    const pinned = new Set(this.totalSize > this.capacity ? this.options.pinned?.() : []);
    for (const oldest of this.entries.keys()) {
      if (this.totalSize <= this.capacity) break;
      if (!pinned.has(oldest)) this.delete(oldest);
    }
    this.entries.set(key, { value, size });
  }

  delete(key: string): void {
    this.totalSize -= this.sizeOf(key);
    this.entries.delete(key);
  }
}

/** The size of all the arrays in a value of plain data. */
function byteSize(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== 'object' || value === null || seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce<number>((sum, part) => sum + byteSize(part, seen), 0);
}
