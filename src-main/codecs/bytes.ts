import type { Samples } from '#core/image/raster';

export const ENDS_EARLY = 'it ends too early';

/** The same memory, with Buffer's bounds-checked readers. */
export function asBuffer({ buffer, byteOffset, byteLength }: Samples): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** Like `subarray`, but throws if the range is not all there. */
export function checkedSlice(bytes: Buffer, start: number, length: number): Buffer {
  if (start < 0 || length < 0 || start + length > bytes.length) throw new Error(ENDS_EARLY);
  return bytes.subarray(start, start + length);
}

/** The result owns its memory, so it can be transferred to another thread. `Buffer.concat` may use Node's pool. */
export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function latin1(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

/** Big-endian 32-bit integers, signed or not. */
export function uint32sBE(...values: number[]): Buffer {
  return asBuffer(new Uint8Array(Uint32Array.from(values).buffer)).swap32();
}
