/** Keeps the values that were used last, up to a size in bytes. The newest stays whatever its size. */
export class LruCache<Value> {
  private readonly entries = new Map<string, { value: Value; bytes: number }>();
  private bytes = 0;

  /** The values of the `pinned` keys are not dropped. */
  constructor(
    private readonly budget: number,
    private readonly pinned: () => Iterable<string> = () => [],
  ) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  bytesOf(key: string): number {
    return this.entries.get(key)?.bytes ?? 0;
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
    const bytes = byteSize(value);
    this.bytes += bytes;
    const pinned = new Set(this.bytes > this.budget ? this.pinned() : []);
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.budget) break;
      if (!pinned.has(oldest)) this.delete(oldest);
    }
    this.entries.set(key, { value, bytes });
  }

  delete(key: string): void {
    this.bytes -= this.bytesOf(key);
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
