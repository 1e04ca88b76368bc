import { byteSize, noteSharedBytes } from './memory';

/** Keeps the values that were used last, up to a size in bytes. The newest stays whatever its size. */
export class Cache<Value> {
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
    const bytes = this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
    this.bytes -= bytes;
    noteSharedBytes(bytes);
  }
}
