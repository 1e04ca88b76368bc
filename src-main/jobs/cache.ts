import { byteSize, noteSharedBytes } from './memory';

/** Keeps the values that were used last, up to a size in bytes. The newest stays whatever its size. */
export class Cache<Value> {
  private readonly entries = new Map<string, { value: Value; bytes: number }>();
  private bytes = 0;

  /** A value for which `isPinned` holds is not dropped. */
  constructor(
    private readonly budget: number,
    private readonly isPinned: (key: string) => boolean = () => false,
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
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.budget) break;
      if (!this.isPinned(oldest)) this.delete(oldest);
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
