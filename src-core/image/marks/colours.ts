// Colours of single pixels, for judging what kind of picture a mask is.
import { hash } from '../../numeric/random';
import { colourChannels, whiteOf, type Raster } from '../raster';

/** Red, green and blue, from 0 to 1. */
export type Colour = readonly number[];

export const BLACK: Colour = [0, 0, 0];
export const WHITE: Colour = [1, 1, 1];

const MAX_SUBSAMPLE = 4096;

export function colourAt(raster: Raster, pixel: number): Colour {
  const step = colourChannels(raster) === 3 ? 1 : 0;
  return [0, 1, 2].map((c) => unit(raster.samples[pixel * raster.channels + c * step] / whiteOf(raster)));
}

/** The largest difference in any channel. */
export function difference(a: Colour, b: Colour): number {
  return Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
}

/** Each pixel's `difference` from one colour, or from its pixel in a picture of the same size. */
export function differences(raster: Raster, from: Colour | Raster): Float32Array {
  const plane = new Float32Array(raster.width * raster.height);
  const other = 'samples' in from ? from : undefined;
  const { samples, channels } = raster;
  const scale = 1 / whiteOf(raster);
  const otherScale = other ? 1 / whiteOf(other) : 0;
  for (let c = 0; c < Math.max(colourChannels(raster), colourChannels(other ?? raster)); c++) {
    const own = c % colourChannels(raster);
    const others = other ? c % colourChannels(other) : 0;
    const flat = 'samples' in from ? 0 : from[c];
    for (let i = 0; i < plane.length; i++) {
      const reference = other ? unit(otherScale * other.samples[i * other.channels + others]) : flat;
      const gap = Math.abs(unit(scale * samples[i * channels + own]) - reference);
      // Rounding leaves a trace where the two are equal.
      if (gap > plane[i] && gap > 1e-6) plane[i] = gap;
    }
  }
  return plane;
}

/** All the pixels of a small picture, or a stratified random sample of a large one. */
export function subsample({ width, height }: Raster): number[] {
  const step = Math.max(1, (width * height) / MAX_SUBSAMPLE);
  const length = Math.min(width * height, MAX_SUBSAMPLE);
  return Array.from({ length }, (_, i) => Math.floor(i * step) + (hash(0, i) % Math.floor(step)));
}

export function commonest(colours: Colour[]): Colour | undefined {
  const counts = new Map<string, number>();
  let best: Colour | undefined;
  let most = 0;
  for (const colour of colours) {
    const key = colour.join();
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count > most) [best, most] = [colour, count];
  }
  return best;
}

export function shareOf<Item>(items: Item[], holds: (item: Item, index: number) => boolean): number {
  return items.filter(holds).length / items.length;
}

export function brightness(colour: Colour): number {
  return Math.max(...colour);
}

export function chroma(colour: Colour): number {
  return Math.max(...colour) - Math.min(...colour);
}

function unit(value: number): number {
  return value > 1 ? 1 : value > 0 ? value : 0;
}
