import type { Size } from '../../../numeric/box';
import { fold, type Wrap } from '../../../numeric/edges';
import { hasAlpha, whiteOf, type Raster } from '../../../image/raster';
import { SteerablePyramid } from './steerable';

/** The pyramid works on overlapping windows of this side, so that time is linear and no transform is large. */
export const SIDE = 128;
/** The radius at which the filters are cut off, in pixels. The error is about 1/255 at worst. */
export const MARGIN = 12;
/** The side of a tile: the middle of a window, which is kept. */
export const CORE = SIDE - 2 * MARGIN;

export const MIRRORED: Wrap = { x: false, y: false };

/** One colour channel, and the value that it is composited over where the picture is transparent. */
export interface MattedChannel {
  index: number;
  matte: number;
}

export function tilesAlong(side: number): number {
  return Math.ceil(side / CORE);
}

export function countTiles({ width, height }: Size): number {
  return tilesAlong(width) * tilesAlong(height);
}

/**
 * For each point of a tile's window: the picture's pixel there, and 1 if the picture is mirrored there an odd number of
 * times.
 */
export interface TileWindow {
  pixels: Int32Array;
  mirrored: Uint8Array;
}

/** Places `window` over a tile. Past a border the picture wraps, or else is mirrored. */
export function coverTile(tile: number, { width, height }: Size, wrap: Wrap, { pixels, mirrored }: TileWindow): void {
  const left = (tile % tilesAlong(width)) * CORE - MARGIN;
  const top = Math.floor(tile / tilesAlong(width)) * CORE - MARGIN;
  for (let x = 0; x < SIDE; x++) {
    pixels[x] = fold(left + x, width, wrap.x);
    mirrored[x] = wrap.x ? 0 : Math.floor((left + x) / width) & 1;
  }
  // From the bottom up, because row 0 holds the column values until it is itself overwritten.
  for (let y = SIDE - 1; y >= 0; y--) {
    const row = fold(top + y, height, wrap.y) * width;
    const flipped = wrap.y ? 0 : Math.floor((top + y) / height) & 1;
    for (let x = 0; x < SIDE; x++) {
      pixels[y * SIDE + x] = row + pixels[x];
      mirrored[y * SIDE + x] = flipped ^ mirrored[x];
    }
  }
}

/** Fills the real (0) or imaginary (1) `part` of a signal with the pixels of a window. */
export function readChannel(
  raster: Raster,
  channel: MattedChannel,
  { pixels }: TileWindow,
  signal: Float64Array,
  part: number,
) {
  const { samples, channels } = raster;
  const { index, matte } = channel;
  for (let i = 0; i < pixels.length; i++) signal[2 * i + part] = samples[pixels[i] * channels + index];
  if (!hasAlpha(raster)) return;
  const white = whiteOf(raster);
  for (let i = 0; i < pixels.length; i++) {
    const opacity = samples[(pixels[i] + 1) * channels - 1] / white;
    if (opacity < 1) signal[2 * i + part] = opacity > 0 ? matte + opacity * (signal[2 * i + part] - matte) : matte;
  }
}

const scratches = new Map<number, ReturnType<typeof createScratch>>();

/** This thread's pyramid and arrays, which every chunk overwrites before it reads them. */
export function scratchFor(orientedBands: 1 | 3) {
  const scratch = scratches.get(orientedBands) ?? createScratch(orientedBands);
  scratches.set(orientedBands, scratch);
  return scratch;
}

function createScratch(orientedBands: 1 | 3) {
  return {
    pyramid: new SteerablePyramid(SIDE, orientedBands),
    signal: new Float64Array(2 * SIDE * SIDE),
    before: new Float64Array(2 * SIDE * SIDE),
    windows: [0, 1].map(() => ({ pixels: new Int32Array(SIDE * SIDE), mirrored: new Uint8Array(SIDE * SIDE) })),
  };
}
