interface ArrayType<View> {
  BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer): View;
}

/** The page has no shared buffers, and no other thread that would need them. */
const BufferType = globalThis.SharedArrayBuffer ?? ArrayBuffer;

let onAllocation: ((bytes: number) => void) | undefined;

/** The garbage collector does not count shared memory, so the host counts it here and triggers collections itself. */
export function watchSharedMemory(listener: (bytes: number) => void): void {
  onAllocation = listener;
}

/** A zeroed array that every thread can use without a copy. Pages that are never written take no memory. */
export function sharedArray<View>(Type: ArrayType<View>, length: number): View {
  onAllocation?.(length * Type.BYTES_PER_ELEMENT);
  return new Type(new BufferType(length * Type.BYTES_PER_ELEMENT));
}
