interface ArrayType<View> {
  BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer): View;
}

/** A zeroed array that every thread can use without a copy. Pages that are never written take no memory. */
export function sharedArray<View>(Type: ArrayType<View>, length: number): View {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}
