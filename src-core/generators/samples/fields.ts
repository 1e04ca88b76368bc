import type { Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import type { Random } from '../../numeric/random';

/** One number per pixel, row by row. */
export type Field = Float32Array;

export type Colour = readonly [red: number, green: number, blue: number];

/** The value between pixels, by bilinear interpolation. It wraps at the edges. */
export function sampleBilinear(field: Field, { width, height }: Size, x: number, y: number): number {
  const left = Math.floor(x);
  const top = Math.floor(y);
  const x0 = wrap(left, width);
  const x1 = wrap(x0 + 1, width);
  const upper = wrap(top, height) * width;
  const lower = wrap(top + 1, height) * width;
  const above = lerp(field[upper + x0], field[upper + x1], x - left);
  return lerp(above, lerp(field[lower + x0], field[lower + x1], x - left), y - top);
}

export function fraction(value: number): number {
  return value - Math.floor(value);
}

function lerp(from: number, to: number, amount: number): number {
  return from + (to - from) * amount;
}

/** Hermite interpolation from 0 at `from` to 1 at `to`, clamped. `to` may be the smaller. */
export function smoothStep(from: number, to: number, value: number): number {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

export function randomBetween(random: Random, low: number, high: number): number {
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
