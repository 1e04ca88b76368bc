import { colourChannels, hasAlpha, type Raster, type Samples } from '#core/image/raster';
import type { Curve } from './curve';
import type { Space } from './icc';
import { invert, multiply, type Matrix } from './matrix';

/** Tables from light are indexed by its square root, to be fine in the shadows. */
const BYTE_STEPS = 8191;
const FINE_STEPS = 16384;

/** Builds each curve's table on first use. */
function tabulate<Table>(build: (curve: Curve) => Table): (curve: Curve) => Table {
  const tables = new WeakMap<Curve, Table>();
  return (curve) => tables.get(curve) ?? tables.set(curve, build(curve)).get(curve)!;
}

const lightOfBytes = tabulate((curve) => new Float32Array(256).map((_, i) => curve.toLinear(i / 255)));
const bytesOfLight = tabulate((curve) =>
  new Uint8ClampedArray(BYTE_STEPS + 1).map((_, i) => 255 * curve.fromLinear(((i + 0.5) / BYTE_STEPS) ** 2)),
);
// These two have a spare entry, for interpolating at white.
const lightOfLevels = tabulate((curve) => new Float32Array(65537).map((_, i) => curve.toLinear(i / 65535)));
const levelsOfLight = tabulate((curve) =>
  new Float32Array(FINE_STEPS + 2).map((_, i) => curve.fromLinear((i / FINE_STEPS) ** 2)),
);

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
  const matrix = Float64Array.from(balanced(multiply(invert(to.matrix), from.matrix)));
  if (source.depth === 8 && colourChannels(source) === 3) {
    transformBytes(source, from.curves.map(lightOfBytes), matrix, to.curves.map(bytesOfLight), target);
  } else transformRows(source, from.curves, matrix, to.curves, target);
  if (hasAlpha(source)) copyAlpha(source, target);
}

export function copyAlpha(source: Raster, target: Raster): void {
  const [from, to] = [source.channels, target.channels];
  const [read, written] = [source.samples, target.samples];
  for (let i = from - 1, o = to - 1; i < read.length; i += from, o += to) written[o] = read[i];
}

/** Profiles round their matrices. Rows that sum to 1 keep greys grey and white white. */
function balanced(m: Matrix): Matrix {
  return m.map((value, i) => value / (m[i - (i % 3)] + m[i - (i % 3) + 1] + m[i - (i % 3) + 2]));
}

/** 8-bit colour in one pass: every tile of a phone's photo comes this way. */
function transformBytes(
  { samples: read, channels }: Raster,
  [redLight, greenLight, blueLight]: Float32Array[],
  m: Float64Array,
  [reds, greens, blues]: Uint8ClampedArray[],
  { samples: written }: Raster,
): void {
  for (let i = 0; i < read.length; i += channels) {
    const red = redLight[read[i]];
    const green = greenLight[read[i + 1]];
    const blue = blueLight[read[i + 2]];
    written[i] = reds[(rootOf(m[0] * red + m[1] * green + m[2] * blue) * BYTE_STEPS) | 0];
    written[i + 1] = greens[(rootOf(m[3] * red + m[4] * green + m[5] * blue) * BYTE_STEPS) | 0];
    written[i + 2] = blues[(rootOf(m[6] * red + m[7] * green + m[8] * blue) * BYTE_STEPS) | 0];
  }
}

function rootOf(light: number): number {
  return light > 0 ? (light < 1 ? Math.sqrt(light) : 1) : 0;
}

function transformRows(source: Raster, from: Curve[], matrix: Float64Array, to: Curve[], target: Raster): void {
  const [decode, encode] = source.depth === 32 ? [decodeFloats, encodeFloats] : [decodeIntegers, encodeIntegers];
  const planes = Array.from({ length: colourChannels(source) }, () => new Float32Array(source.width));
  const rowOf = ({ samples, width, channels }: Raster, y: number, c: number) =>
    samples.subarray(y * width * channels + c);
  for (let y = 0; y < source.height; y++) {
    planes.forEach((plane, c) => decode(rowOf(source, y, c), source.channels, from[c], plane));
    // Grey is the same under any primaries.
    if (planes.length === 3) mix(planes, matrix);
    for (let c = 0; c < colourChannels(target); c++) {
      encode(planes[c % planes.length], to[c], rowOf(target, y, c), target.channels);
    }
  }
}

function lookUp(table: Float32Array, position: number): number {
  const i = position | 0;
  return table[i] + (position - i) * (table[i + 1] - table[i]);
}

function decodeIntegers(row: Samples, step: number, curve: Curve, light: Float32Array): void {
  const table = row instanceof Uint8Array ? lightOfBytes(curve) : lightOfLevels(curve);
  for (let x = 0; x < light.length; x++) light[x] = table[row[x * step]];
}

function decodeFloats(row: Samples, step: number, curve: Curve, light: Float32Array): void {
  const table = lightOfLevels(curve);
  for (let x = 0; x < light.length; x++) {
    const value = row[x * step];
    light[x] = value >= 0 && value <= 1 ? lookUp(table, value * 65535) : curve.toLinear(value);
  }
}

function mix([reds, greens, blues]: Float32Array[], m: Float64Array): void {
  for (let x = 0; x < reds.length; x++) {
    const red = reds[x];
    const green = greens[x];
    const blue = blues[x];
    reds[x] = m[0] * red + m[1] * green + m[2] * blue;
    greens[x] = m[3] * red + m[4] * green + m[5] * blue;
    blues[x] = m[6] * red + m[7] * green + m[8] * blue;
  }
}

function encodeIntegers(light: Float32Array, curve: Curve, row: Samples, step: number): void {
  const table = levelsOfLight(curve);
  const white = row instanceof Uint8Array ? 255 : 65535;
  for (let x = 0; x < light.length; x++) {
    const level = lookUp(table, rootOf(light[x]) * FINE_STEPS);
    row[x * step] = level > 0 ? (level < 1 ? (level * white + 0.5) | 0 : white) : 0;
  }
}

function encodeFloats(light: Float32Array, curve: Curve, row: Samples, step: number): void {
  const table = levelsOfLight(curve);
  for (let x = 0; x < light.length; x++) {
    const value = light[x];
    row[x * step] = value >= 0 && value <= 1 ? lookUp(table, Math.sqrt(value) * FINE_STEPS) : curve.fromLinear(value);
  }
}
