import type { Size } from '../../../numeric/box';
import { fold, type Wrap } from '../../../numeric/edges';
import { hasAlpha, whiteOf, type Raster } from '../../../image/raster';
import { SteerablePyramid } from './steerable';

/** The pyramid works on overlapping squares, so that time is linear and a large picture needs no large transform. */
export const SIDE = 128;
/** The filters' reach: cutting them off there costs about one level in 255, at worst. */
export const MARGIN = 12;
/** The side of the part of a square that is kept. */
export const CORE = SIDE - 2 * MARGIN;

export const MIRRORED: Wrap = { x: false, y: false };

/** One colour channel, and what stands in for it under transparency. */
export interface Channel {
  index: number;
  matte: number;
}

export function tilesAlong(side: number): number {
  return Math.ceil(side / CORE);
}

export function countTiles({ width, height }: Size): number {
  return tilesAlong(width) * tilesAlong(height);
}

/** For each point of a tile's square: the picture's pixel under it, and 1 if that is seen in a mirror. */
export interface Square {
  pixels: Int32Array;
  mirrored: Uint8Array;
}

/** Lays `square` over a tile. Past a border the picture wraps, or else is mirrored. */
export function coverTile(tile: number, { width, height }: Size, wrap: Wrap, { pixels, mirrored }: Square): void {
  const left = (tile % tilesAlong(width)) * CORE - MARGIN;
  const top = Math.floor(tile / tilesAlong(width)) * CORE - MARGIN;
  for (let x = 0; x < SIDE; x++) {
    pixels[x] = fold(left + x, width, wrap.x);
    mirrored[x] = wrap.x ? 0 : Math.floor((left + x) / width) & 1;
  }
  // Upwards, as the first row holds the columns until its own turn.
  for (let y = SIDE - 1; y >= 0; y--) {
    const row = fold(top + y, height, wrap.y) * width;
    const upended = wrap.y ? 0 : Math.floor((top + y) / height) & 1;
    for (let x = 0; x < SIDE; x++) {
      pixels[y * SIDE + x] = row + pixels[x];
      mirrored[y * SIDE + x] = upended ^ mirrored[x];
    }
  }
}

/** Fills the real (0) or imaginary (1) `part` of a plane with what lies under a square. */
export function readChannel(raster: Raster, channel: Channel, { pixels }: Square, plane: Float64Array, part: number) {
  const { samples, channels } = raster;
  const { index, matte } = channel;
  for (let i = 0; i < pixels.length; i++) plane[2 * i + part] = samples[pixels[i] * channels + index];
  if (!hasAlpha(raster)) return;
  const white = whiteOf(raster);
  for (let i = 0; i < pixels.length; i++) {
    const opacity = samples[(pixels[i] + 1) * channels - 1] / white;
    if (opacity < 1) plane[2 * i + part] = opacity > 0 ? matte + opacity * (plane[2 * i + part] - matte) : matte;
  }
}

const benches = new Map<number, ReturnType<typeof createBench>>();

/** This thread's pyramid and arrays, which every piece overwrites before it reads them. */
export function benchFor(orientations: 1 | 3) {
  const bench = benches.get(orientations) ?? createBench(orientations);
  benches.set(orientations, bench);
  return bench;
}

function createBench(orientations: 1 | 3) {
  return {
    pyramid: new SteerablePyramid(SIDE, orientations),
    plane: new Float64Array(2 * SIDE * SIDE),
    before: new Float64Array(2 * SIDE * SIDE),
    squares: [0, 1].map(() => ({ pixels: new Int32Array(SIDE * SIDE), mirrored: new Uint8Array(SIDE * SIDE) })),
  };
}
