import { concatenate, latin1, words } from '../bytes';
import { apply, diagonal, fromColumns, invert, multiply, type Matrix } from './matrix';

/** CIE x and y of red, green, blue and white. */
export type Primaries = readonly number[];

const SRGB_PRIMARIES: Primaries = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** The white in which ICC profiles meet. */
export const D50 = [0.9642, 1, 0.8249];
const BRADFORD = [0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296];

/** Linear RGB to XYZ under D50. */
export function matrixOf(primaries: Primaries): Matrix {
  const [red, green, blue, white] = [0, 2, 4, 6].map((i) => {
    const [x, y] = primaries.slice(i);
    return [x, y, 1 - x - y];
  });
  const corners = fromColumns([red, green, blue]);
  const toXyz = multiply(corners, diagonal(apply(invert(corners), white)));
  const [from, to] = [apply(BRADFORD, white), apply(BRADFORD, D50)];
  const adaptation = diagonal(to.map((cone, i) => cone / from[i]));
  return [invert(BRADFORD), adaptation, BRADFORD, toXyz].reduce(multiply);
}

export const SRGB_MATRIX = matrixOf(SRGB_PRIMARIES);

const fixed = (...values: number[]) => words(...values.map((value) => Math.round(value * 65536)));
const tagOf = (type: string, ...parts: Uint8Array[]) => concatenate([latin1(type), words(0), ...parts]);

const CURVES = {
  linear: tagOf('para', words(0), fixed(1)),
  srgb: tagOf('para', words(3 << 16), fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)),
};

/** An ICC version 4 profile for RGB that a file describes in some other way. */
export function buildProfile(title: string, matrix: Matrix, curve: keyof typeof CURVES): Uint8Array {
  const tags: [string, Uint8Array][] = [
    ['desc', textTag(title)],
    ['cprt', textTag('No copyright')],
    ['wtpt', tagOf('XYZ ', fixed(...D50))],
    ...[...'rgb'].flatMap((channel, i): [string, Uint8Array][] => [
      [`${channel}XYZ`, tagOf('XYZ ', fixed(matrix[i], matrix[i + 3], matrix[i + 6]))],
      [`${channel}TRC`, CURVES[curve]],
    ]),
  ];
  let size = 132 + 12 * tags.length;
  const table = tags.flatMap(([name, { length }]) => [latin1(name), words((size += length) - length, length)]);
  const header = Buffer.alloc(128);
  header.set(words(size, 0, 0x04300000));
  header.write('mntrRGB XYZ ', 12);
  header.set(words((2000 << 16) | 1, 1 << 16), 24); // A fixed date, so that equal profiles have equal bytes.
  header.write('acsp', 36);
  header.set(fixed(...D50), 68);
  return concatenate([header, words(tags.length), ...table, ...tags.map(([, tag]) => tag)]);
}

function textTag(text: string): Uint8Array {
  const letters = Buffer.from(text, 'utf16le').swap16();
  const padding = new Uint8Array(letters.length % 4);
  return tagOf('mluc', words(1, 12), latin1('enUS'), words(letters.length, 28), letters, padding);
}

export const SRGB_PROFILE = buildProfile('sRGB', SRGB_MATRIX, 'srgb');

export function linearProfile(matrix: Matrix = SRGB_MATRIX): Uint8Array {
  return buildProfile('Linear RGB', matrix, 'linear');
}
