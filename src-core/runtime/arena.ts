import { IDLE_ARENA_BYTES } from './budgets';
import { InputError } from './errors';

/** A shared `WebAssembly.Memory`. It can be part of a kernel's job. */
export interface Memory {
  buffer: SharedArrayBuffer;
  grow(pages: number): number;
}

// The core has no DOM types. Declared inside this module, it does not clash where there are some.
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => Memory;
};

interface ArrayType<View> {
  BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): View;
}

const PAGE = 2 ** 16;
/** Arrays start on a cache line, which also aligns them for SIMD. */
const ALIGNMENT = 64;
const MAX_PAGES = 2 ** 15;

let idle: Memory | undefined;

/**
 * A bump allocator of arrays that WebAssembly and other threads can use: see `addressOf`.
 * Each memory reserves gigabytes of address space, so a thread reuses one. Always `close` an arena.
 */
export class Arena {
  readonly memory = idle ?? new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared: true });
  /** The first free byte. The first page is never handed out, so address 0 can mean "none". */
  private top = PAGE;
  /** The memory has a new buffer each time that it grows. */
  private readonly buffers = new Set<ArrayBufferLike>();

  constructor() {
    idle = undefined;
  }

  /** An uninitialised array, for when all of it is about to be written. */
  take<View>(Type: ArrayType<View>, length: number): View {
    const address = this.top;
    this.top += ALIGNMENT * Math.ceil((length * Type.BYTES_PER_ELEMENT) / ALIGNMENT);
    // The spare page lets a vector be loaded from an array's last element.
    const needed = Math.ceil(this.top / PAGE) + 1;
    const pages = this.memory.buffer.byteLength / PAGE;
    if (needed > MAX_PAGES) throw new InputError('This needs more than 2 GiB at once. Work on a smaller area.');
    if (needed > pages) this.memory.grow(Math.min(MAX_PAGES, 2 * needed) - pages);
    const { buffer } = this.memory;
    this.buffers.add(buffer);
    return new Type(buffer, address, length);
  }

  /** An uninitialised array of another one's type. */
  like<View extends object>(array: View, length: number): View {
    return this.take(array.constructor as unknown as ArrayType<View>, length);
  }

  /** The array itself if it was taken from this arena, and otherwise a copy that is. */
  copyIn<View extends Uint8Array | Int16Array>(array: View): View {
    if (this.buffers.has(array.buffer)) return array;
    const copy = this.like(array, array.length);
    copy.set(array);
    return copy;
  }

  zeros<View extends { fill(value: number): View }>(Type: ArrayType<View>, length: number): View {
    return this.take(Type, length).fill(0);
  }

  /** Returns a function that frees all that is taken between now and then. */
  mark(): () => void {
    const { top } = this;
    return () => void (this.top = top);
  }

  close(): void {
    if (this.memory.buffer.byteLength <= IDLE_ARENA_BYTES) idle = this.memory;
  }
}

/** Opens an arena for synchronous work, and closes it when `use` returns. */
export function withArena<Result>(use: (arena: Arena) => Result): Result {
  const arena = new Arena();
  try {
    return use(arena);
  } finally {
    arena.close();
  }
}
