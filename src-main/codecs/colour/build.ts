import { concatenate, latin1, uint32sBE } from '../bytes';
import { apply, diagonal, fromColumns, invert, multiply, type Matrix } from './matrix';

/** CIE x and y of red, green, blue and white. */
export type Primaries = readonly number[];

export const SRGB_PRIMARIES: Primaries = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** The white point of the ICC profile connection space, as XYZ. */
export const D50 = [0.9642, 1, 0.8249];
/** XYZ to cone responses, for the Bradford chromatic adaptation. */
const BRADFORD = [0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296];

/** Linear RGB to XYZ, adapted from the primaries' white to D50. */
export function rgbToXyzMatrix(primaries: Primaries): Matrix {
  const [red, green, blue, white] = [0, 2, 4, 6].map((i) => {
    const [x, y] = primaries.slice(i);
    return [x, y, 1 - x - y];
  });
  const colorants = fromColumns([red, green, blue]);
  // Each primary is scaled so that R = G = B = 1 gives the white point.
  const toXyz = multiply(colorants, diagonal(apply(invert(colorants), white)));
  const sourceCones = apply(BRADFORD, white);
  const targetCones = apply(BRADFORD, D50);
  const adaptation = diagonal(targetCones.map((cone, i) => cone / sourceCones[i]));
  return [invert(BRADFORD), adaptation, BRADFORD, toXyz].reduce(multiply);
}

export const SRGB_MATRIX = rgbToXyzMatrix(SRGB_PRIMARIES);

export const ICC_HEADER_BYTES = 128;
export const TAG_ENTRY_BYTES = 12;

const s15Fixed16 = (...values: number[]) => uint32sBE(...values.map((value) => Math.round(value * 65536)));
const tagOf = (type: string, ...parts: Uint8Array[]) => concatenate([latin1(type), uint32sBE(0), ...parts]);

const CURVES = {
  linear: tagOf('para', uint32sBE(0), s15Fixed16(1)),
  srgb: tagOf('para', uint32sBE(3 << 16), s15Fixed16(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)),
};

/** An ICC version 4 matrix/TRC profile, for a file that describes its RGB space without one. */
export function buildProfile(title: string, matrix: Matrix, curve: keyof typeof CURVES): Uint8Array {
  const tags: [string, Uint8Array][] = [
    ['desc', textTag(title)],
    ['cprt', textTag('No copyright')],
    ['wtpt', tagOf('XYZ ', s15Fixed16(...D50))],
    ...[...'rgb'].flatMap((channel, i): [string, Uint8Array][] => [
      [`${channel}XYZ`, tagOf('XYZ ', s15Fixed16(matrix[i], matrix[i + 3], matrix[i + 6]))],
      [`${channel}TRC`, CURVES[curve]],
    ]),
  ];
  // The header, the count of tags, a table of their names, offsets and lengths, and then their data.
  let size = ICC_HEADER_BYTES + 4 + TAG_ENTRY_BYTES * tags.length;
  const table: Uint8Array[] = [];
  for (const [name, { length }] of tags) {
    table.push(latin1(name), uint32sBE(size, length));
    size += length;
  }
  const header = Buffer.alloc(ICC_HEADER_BYTES);
  header.set(uint32sBE(size, 0, 0x04300000));
  header.write('mntrRGB XYZ ', 12);
  header.set(uint32sBE((2000 << 16) | 1, 1 << 16), 24); // A fixed date, so that equal profiles have equal bytes.
  header.write('acsp', 36);
  header.set(s15Fixed16(...D50), 68);
  return concatenate([header, uint32sBE(tags.length), ...table, ...tags.map(([, tag]) => tag)]);
}

function textTag(text: string): Uint8Array {
  const letters = Buffer.from(text, 'utf16le').swap16();
  const padding = new Uint8Array(letters.length % 4);
  return tagOf('mluc', uint32sBE(1, 12), latin1('enUS'), uint32sBE(letters.length, 28), letters, padding);
}

export const SRGB_PROFILE = buildProfile('sRGB', SRGB_MATRIX, 'srgb');

export function linearProfile(matrix: Matrix = SRGB_MATRIX): Uint8Array {
  return buildProfile('Linear RGB', matrix, 'linear');
}
