// Converts between two matrix/TRC profiles: decode each channel to linear light, multiply by one 3x3 matrix, and
// encode again. The tone curves are evaluated through look-up tables, except for floats outside 0 to 1.
import { colourChannels, hasAlpha, type Raster, type Samples } from '#core/image/raster';
import type { ToneCurve } from './curve';
import type { MatrixTrc } from './icc';
import { invert, multiply, type Matrix } from './matrix';

/** Intervals in the encoding tables. These are indexed by the square root of linear light, for precision near black. */
const ENCODE_8_STEPS = 8191;
const ENCODE_FINE_STEPS = 16384;

/** Builds each curve's table on first use. */
function cachePerCurve<Table>(build: (curve: ToneCurve) => Table): (curve: ToneCurve) => Table {
  const tables = new WeakMap<ToneCurve, Table>();
  return (curve) => tables.get(curve) ?? tables.set(curve, build(curve)).get(curve)!;
}

const decodeTable8 = cachePerCurve((curve) => new Float32Array(256).map((_, i) => curve.toLinear(i / 255)));
const encodeTable8 = cachePerCurve((curve) =>
  new Uint8ClampedArray(ENCODE_8_STEPS + 1).map((_, i) => 255 * curve.fromLinear(((i + 0.5) / ENCODE_8_STEPS) ** 2)),
);
// These two have a spare entry, for interpolating at white.
const decodeTable16 = cachePerCurve((curve) => new Float32Array(65537).map((_, i) => curve.toLinear(i / 65535)));
const encodeTableFine = cachePerCurve((curve) =>
  new Float32Array(ENCODE_FINE_STEPS + 2).map((_, i) => curve.fromLinear((i / ENCODE_FINE_STEPS) ** 2)),
);

/** True if converting would move no colour by as much as an 8-bit step, as between two makers' sRGB profiles. */
export function areEquivalent(a: MatrixTrc, b: MatrixTrc): boolean {
  const probes = Array.from({ length: 52 }, (_, i) => i / 51);
  return (
    a.matrix.every((value, i) => Math.abs(value - b.matrix[i]) < 5e-4) &&
    a.curves.every(({ toLinear }, c) => probes.every((x) => Math.abs(b.curves[c].fromLinear(toLinear(x)) - x) < 1e-3))
  );
}

/** Fills `target`, of the source's size, depth and alpha. Relative colorimetric: only integers clip. */
export function transform(source: Raster, from: MatrixTrc, target: Raster, to: MatrixTrc): void {
  const matrix = Float64Array.from(normaliseRows(multiply(invert(to.matrix), from.matrix)));
  if (source.depth === 8 && colourChannels(source) === 3) {
    transformBytes(source, from.curves.map(decodeTable8), matrix, to.curves.map(encodeTable8), target);
  } else transformRows(source, from.curves, matrix, to.curves, target);
  if (hasAlpha(source)) copyAlpha(source, target);
}

export function copyAlpha(source: Raster, target: Raster): void {
  const { samples: input, channels: from } = source;
  const { samples: output, channels: to } = target;
  for (let i = from - 1, o = to - 1; i < input.length; i += from, o += to) output[o] = input[i];
}

/** Scales each row to sum to 1, so that greys stay neutral although profiles round their matrices. */
function normaliseRows(m: Matrix): Matrix {
  return m.map((value, i) => value / (m[i - (i % 3)] + m[i - (i % 3) + 1] + m[i - (i % 3) + 2]));
}

/** The fast path for 8-bit RGB, in one pass. Every display tile of a wide-gamut photo takes it. */
function transformBytes(
  { samples: input, channels }: Raster,
  [decodeRed, decodeGreen, decodeBlue]: Float32Array[],
  m: Float64Array,
  [encodeRed, encodeGreen, encodeBlue]: Uint8ClampedArray[],
  { samples: output }: Raster,
): void {
  for (let i = 0; i < input.length; i += channels) {
    const red = decodeRed[input[i]];
    const green = decodeGreen[input[i + 1]];
    const blue = decodeBlue[input[i + 2]];
    output[i] = encodeRed[(clampedSqrt(m[0] * red + m[1] * green + m[2] * blue) * ENCODE_8_STEPS) | 0];
    output[i + 1] = encodeGreen[(clampedSqrt(m[3] * red + m[4] * green + m[5] * blue) * ENCODE_8_STEPS) | 0];
    output[i + 2] = encodeBlue[(clampedSqrt(m[6] * red + m[7] * green + m[8] * blue) * ENCODE_8_STEPS) | 0];
  }
}

function clampedSqrt(linear: number): number {
  return linear > 0 ? (linear < 1 ? Math.sqrt(linear) : 1) : 0;
}

/** The general path. It works on a row at a time, with one float array for each colour channel. */
function transformRows(source: Raster, from: ToneCurve[], matrix: Float64Array, to: ToneCurve[], target: Raster): void {
  const decode = source.depth === 32 ? decodeFloats : decodeIntegers;
  const encode = source.depth === 32 ? encodeFloats : encodeIntegers;
  const linearRows = Array.from({ length: colourChannels(source) }, () => new Float32Array(source.width));
  const rowOf = ({ samples, width, channels }: Raster, y: number, c: number) =>
    samples.subarray(y * width * channels + c);
  for (let y = 0; y < source.height; y++) {
    linearRows.forEach((linear, c) => decode(rowOf(source, y, c), source.channels, from[c], linear));
    // Grey is the same under any primaries.
    if (linearRows.length === 3) applyMatrix(linearRows, matrix);
    for (let c = 0; c < colourChannels(target); c++) {
      encode(linearRows[c % linearRows.length], to[c], rowOf(target, y, c), target.channels);
    }
  }
}

function interpolate(table: Float32Array, position: number): number {
  const i = position | 0;
  return table[i] + (position - i) * (table[i + 1] - table[i]);
}

function decodeIntegers(row: Samples, stride: number, curve: ToneCurve, linear: Float32Array): void {
  const table = row instanceof Uint8Array ? decodeTable8(curve) : decodeTable16(curve);
  for (let x = 0; x < linear.length; x++) linear[x] = table[row[x * stride]];
}

function decodeFloats(row: Samples, stride: number, curve: ToneCurve, linear: Float32Array): void {
  const table = decodeTable16(curve);
  for (let x = 0; x < linear.length; x++) {
    const value = row[x * stride];
    linear[x] = value >= 0 && value <= 1 ? interpolate(table, value * 65535) : curve.toLinear(value);
  }
}

function applyMatrix([reds, greens, blues]: Float32Array[], m: Float64Array): void {
  for (let x = 0; x < reds.length; x++) {
    const red = reds[x];
    const green = greens[x];
    const blue = blues[x];
    reds[x] = m[0] * red + m[1] * green + m[2] * blue;
    greens[x] = m[3] * red + m[4] * green + m[5] * blue;
    blues[x] = m[6] * red + m[7] * green + m[8] * blue;
  }
}

function encodeIntegers(linear: Float32Array, curve: ToneCurve, row: Samples, stride: number): void {
  const table = encodeTableFine(curve);
  const white = row instanceof Uint8Array ? 255 : 65535;
  for (let x = 0; x < linear.length; x++) {
    const encoded = interpolate(table, clampedSqrt(linear[x]) * ENCODE_FINE_STEPS);
    row[x * stride] = encoded > 0 ? (encoded < 1 ? (encoded * white + 0.5) | 0 : white) : 0;
  }
}

function encodeFloats(linear: Float32Array, curve: ToneCurve, row: Samples, stride: number): void {
  const table = encodeTableFine(curve);
  for (let x = 0; x < linear.length; x++) {
    const value = linear[x];
    row[x * stride] =
      value >= 0 && value <= 1 ? interpolate(table, Math.sqrt(value) * ENCODE_FINE_STEPS) : curve.fromLinear(value);
  }
}
