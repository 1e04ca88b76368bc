import { colourChannels, hasAlpha, whiteOf, type Raster } from '#core/image/raster';
import type { Curve } from './curve';
import type { Space } from './icc';
import { invert, multiply, type Matrix } from './matrix';

/** A curve, sampled at STEPS + 1 points and one spare. `encode` is indexed by the root of light, to be fine in shadows. */
interface Tables {
  curve: Curve;
  decode: Float32Array;
  encode: Float32Array;
}

/** 257 x 255, so that each 8- and 16-bit level has an entry of its own. */
const STEPS = 65535;
const ENCODE_STEPS = 16384;

const tables = new WeakMap<Curve, Tables>();

/** True if converting would move no colour by as much as an 8-bit level, as between two makers' sRGB profiles. */
export function areAlike(a: Space, b: Space): boolean {
  const levels = Array.from({ length: 52 }, (_, i) => i / 51);
  return (
    a.matrix.every((value, i) => Math.abs(value - b.matrix[i]) < 5e-4) &&
    a.curves.every(({ toLinear }, c) => levels.every((x) => Math.abs(b.curves[c].fromLinear(toLinear(x)) - x) < 1e-3))
  );
}

/** Fills `target`, of the source's size, depth and alpha. Relative colorimetric: only integers clip. */
export function transform(source: Raster, from: Space, target: Raster, to: Space): void {
  const matrix = balanced(multiply(invert(to.matrix), from.matrix));
  const [inputs, outputs] = [from, to].map(({ curves }) => curves.map(tablesOf));
  const isFloat = source.depth === 32;
  const light = new Float32Array(3 * source.width);
  for (let y = 0; y < source.height; y++) {
    const [read, written] = [rowOf(source, y), rowOf(target, y)];
    for (let c = 0; c < 3; c++) {
      const samples = read.subarray(c % colourChannels(source));
      (isFloat ? decodeFloats : decodeIntegers)(samples, source, inputs[c], light.subarray(c));
    }
    mix(light, matrix);
    for (let c = 0; c < colourChannels(target); c++) {
      (isFloat ? encodeFloats : encodeIntegers)(light.subarray(c), outputs[c], written.subarray(c), target);
    }
  }
  if (hasAlpha(source)) copyAlpha(source, target);
}

export function copyAlpha(source: Raster, target: Raster): void {
  const [from, to] = [source.channels, target.channels];
  const [read, written] = [source.samples, target.samples];
  for (let i = from - 1, o = to - 1; i < read.length; i += from, o += to) written[o] = read[i];
}

function rowOf({ samples, width, channels }: Raster, y: number) {
  return samples.subarray(y * width * channels, (y + 1) * width * channels);
}

/** Profiles round their matrices. Rows that sum to 1 keep greys grey and white white. */
function balanced(m: Matrix): Matrix {
  return m.map((value, i) => value / (m[i - (i % 3)] + m[i - (i % 3) + 1] + m[i - (i % 3) + 2]));
}

function tablesOf(curve: Curve): Tables {
  if (!tables.has(curve)) {
    const decode = new Float32Array(STEPS + 2).map((_, i) => curve.toLinear(i / STEPS));
    const encode = new Float32Array(ENCODE_STEPS + 2).map((_, i) => curve.fromLinear((i / ENCODE_STEPS) ** 2));
    tables.set(curve, { curve, decode, encode });
  }
  return tables.get(curve)!;
}

function lookUp(table: Float32Array, position: number): number {
  const i = position | 0;
  return table[i] + (position - i) * (table[i + 1] - table[i]);
}

type Row = Raster['samples'];

function decodeIntegers(row: Row, format: Raster, { decode }: Tables, light: Float32Array): void {
  const { channels } = format;
  const stride = format.depth === 8 ? 257 : 1;
  for (let i = 0, o = 0; o < light.length; i += channels, o += 3) light[o] = decode[row[i] * stride];
}

function decodeFloats(row: Row, { channels }: Raster, { decode, curve }: Tables, light: Float32Array): void {
  for (let i = 0, o = 0; o < light.length; i += channels, o += 3) {
    const value = row[i];
    light[o] = value >= 0 && value <= 1 ? lookUp(decode, value * STEPS) : curve.toLinear(value);
  }
}

function mix(light: Float32Array, [rr, rg, rb, gr, gg, gb, br, bg, bb]: Matrix): void {
  for (let i = 0; i < light.length; i += 3) {
    const red = light[i];
    const green = light[i + 1];
    const blue = light[i + 2];
    light[i] = rr * red + rg * green + rb * blue;
    light[i + 1] = gr * red + gg * green + gb * blue;
    light[i + 2] = br * red + bg * green + bb * blue;
  }
}

function encodeIntegers(light: Float32Array, { encode }: Tables, row: Row, format: Raster): void {
  const { channels } = format;
  const white = whiteOf(format);
  for (let i = 0, o = 0; i < light.length; i += 3, o += channels) {
    const value = light[i];
    const level = lookUp(encode, value > 0 ? (value < 1 ? Math.sqrt(value) : 1) * ENCODE_STEPS : 0);
    row[o] = level > 0 ? (level < 1 ? level * white + 0.5 : white) : 0;
  }
}

function encodeFloats(light: Float32Array, { encode, curve }: Tables, row: Row, { channels }: Raster): void {
  for (let i = 0, o = 0; i < light.length; i += 3, o += channels) {
    const value = light[i];
    row[o] = value >= 0 && value <= 1 ? lookUp(encode, Math.sqrt(value) * ENCODE_STEPS) : curve.fromLinear(value);
  }
}
