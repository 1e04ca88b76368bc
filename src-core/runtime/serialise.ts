const TYPES = { Uint8Array, Int16Array, Int32Array, Float32Array };
const ALIGNMENT = 8;

/** Stands for an array in the JSON. `at` is its byte offset from the first array. */
interface ArrayReference {
  packed: keyof typeof TYPES;
  at: number;
  length: number;
}

const aligned = (bytes: number) => ALIGNMENT * Math.ceil(bytes / ALIGNMENT);

/** Plain data in one buffer: its JSON's length, the JSON in UTF-16, then its arrays of the `TYPES`. */
export function pack(data: unknown): ArrayBuffer {
  const arrays = new Map<number, Uint8Array>();
  let length = 0;
  const text = JSON.stringify(data, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const [packed, Type] = Object.entries(TYPES).find(([, Type]) => value instanceof Type)!;
    const at = length;
    arrays.set(at, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    length += aligned(value.byteLength);
    return { packed, at, length: value.byteLength / Type.BYTES_PER_ELEMENT };
  });
  const start = aligned(4 + 2 * text.length);
  const bytes = new Uint8Array(start + length);
  new Uint32Array(bytes.buffer, 0, 1)[0] = text.length;
  new Uint16Array(bytes.buffer, 4).set(text.split('').map((unit) => unit.charCodeAt(0)));
  for (const [at, array] of arrays) bytes.set(array, start + at);
  return bytes.buffer;
}

/** The arrays are views of `buffer`. */
export function unpack<Data>(buffer: ArrayBuffer): Data {
  const units = new Uint16Array(buffer, 4, new Uint32Array(buffer, 0, 1)[0]);
  const start = aligned(4 + units.byteLength);
  const text = Array.from(units, (unit) => String.fromCharCode(unit)).join('');
  return JSON.parse(text, (_key, value: ArrayReference | null) =>
    value?.packed ? new TYPES[value.packed](buffer, start + value.at, value.length) : value,
  ) as Data;
}
