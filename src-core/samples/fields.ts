import type { Size } from '../image/box';
import { wrap } from '../image/edges';
import { Random } from '../image/random';

/** One number per pixel, row by row. */
export type Field = Float32Array;

export type Colour = readonly [red: number, green: number, blue: number];

export interface NoiseShape {
  /** The width of the largest features, in pixels. */
  scale: number;
  /** How many times wider than tall they are. */
  stretch?: number;
  octaves?: number;
  /** The strength of each octave against the one before. */
  gain?: number;
}

/** The standard deviation of a cubic B-spline surface through uniform values from -1 to 1. */
const SPLINE_DEVIATION = 0.277;

/** Fractal noise that tiles, with a mean of 0 and a standard deviation of about 1. */
export function fractalNoise(size: Size, random: Random, { scale, stretch = 1, octaves = 1, gain = 0.5 }: NoiseShape) {
  const field: Field = new Float32Array(size.width * size.height);
  const strengths = Array.from({ length: octaves }, (_, octave) => gain ** octave);
  const deviation = SPLINE_DEVIATION * Math.hypot(...strengths);
  strengths.forEach((strength, octave) => {
    const cell = scale / 2 ** octave;
    const across = splineTaps(size.width, cell, random.unit());
    addOctave(field, across, splineTaps(size.height, cell / stretch, random.unit()), strength / deviation, random);
  });
  return field;
}

/** For each pixel along an axis, the first of the four lattice cells that it reads, and their weights. */
function splineTaps(length: number, cell: number, offset: number) {
  const cells = Math.max(2, Math.min(length, Math.round(length / cell)));
  const first = new Int32Array(length);
  const weights = new Float32Array(4 * length);
  for (let i = 0; i < length; i++) {
    const position = (i * cells) / length + offset;
    const t = position % 1;
    const s = 1 - t;
    first[i] = Math.floor(position);
    weights.set([s ** 3 / 6, 2 / 3 - t * t + t ** 3 / 2, 2 / 3 - s * s + s ** 3 / 2, t ** 3 / 6], 4 * i);
  }
  return { length, cells, first, weights };
}

type Taps = ReturnType<typeof splineTaps>;

function addOctave(field: Field, across: Taps, down: Taps, strength: number, random: Random): void {
  const { cells, first, weights, length } = across;
  const lattice = new Float32Array(cells * down.cells);
  for (let i = 0; i < lattice.length; i++) lattice[i] = (strength * random.bits()) / 2 ** 31;
  const row = new Float32Array(cells + 4);
  for (let y = 0; y < down.length; y++) {
    row.fill(0);
    for (let tap = 0; tap < 4; tap++) {
      const start = ((down.first[y] + tap) % down.cells) * cells;
      const weight = down.weights[4 * y + tap];
      for (let x = 0; x < cells; x++) row[x] += weight * lattice[start + x];
    }
    for (let x = cells; x < row.length; x++) row[x] = row[x - cells];
    for (let x = 0, w = 0; x < length; x++, w += 4) {
      const at = first[x];
      field[y * length + x] +=
        weights[w] * row[at] +
        weights[w + 1] * row[at + 1] +
        weights[w + 2] * row[at + 2] +
        weights[w + 3] * row[at + 3];
    }
  }
}

/** The mean of the square of pixels within `radius`. */
export function boxBlur(field: Field, { width, height }: Size, radius: number, edge: Edge): Field {
  return blurAndTranspose(blurAndTranspose(field, width, height, radius, edge), height, width, radius, edge);
}

function blurAndTranspose(field: Field, width: number, height: number, radius: number, edge: Edge): Field {
  const result = new Float32Array(field.length);
  const share = 1 / (2 * radius + 1);
  for (let y = 0, row = 0; y < height; y++, row += width) {
    let sum = 0;
    for (let x = -radius; x <= radius; x++) sum += field[row + edge(x, width)];
    for (let x = 0; x < width; x++) {
      result[x * height + y] = sum * share;
      sum += field[row + edge(x + radius + 1, width)] - field[row + edge(x - radius, width)];
    }
  }
  return result;
}

/** The value between pixels, by linear interpolation. */
export function valueAt(field: Field, { width, height }: Size, x: number, y: number): number {
  const left = Math.floor(x);
  const top = Math.floor(y);
  const x0 = wrap(left, width);
  const x1 = wrap(x0 + 1, width);
  const upper = wrap(top, height) * width;
  const lower = wrap(top + 1, height) * width;
  const above = lerp(field[upper + x0], field[upper + x1], x - left);
  return lerp(above, lerp(field[lower + x0], field[lower + x1], x - left), y - top);
}

/** Brings an index that is beyond an edge back inside. */
export type Edge = (index: number, length: number) => number;

export function clamp(index: number, length: number): number {
  return Math.min(length - 1, Math.max(0, index));
}

export function fraction(value: number): number {
  return value - Math.floor(value);
}

function lerp(from: number, to: number, amount: number): number {
  return from + (to - from) * amount;
}

/** 0 at `from` and 1 at `to`, easing between them. `to` may be the smaller. */
export function ease(from: number, to: number, value: number): number {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

export function between(random: Random, low: number, high: number): number {
  return lerp(low, high, random.unit());
}

/** The colour at `position`, from 0 to 1, along evenly spaced stops. */
export function gradient(stops: readonly Colour[], position: number): Colour {
  const at = Math.min(0.9999, Math.max(0, position)) * (stops.length - 1);
  const from = stops[Math.floor(at)];
  const to = stops[Math.floor(at) + 1];
  const t = fraction(at);
  return [lerp(from[0], to[0], t), lerp(from[1], to[1], t), lerp(from[2], to[2], t)];
}
