import { intersect, wholeOf, type Box, type Point, type Size } from '../numeric/box';
import { colourChannels, createRaster, crop, hasAlpha, type Raster } from './raster';

export const TILE_SIDE = 512;
const OPAQUE = 255 << 24;

/** A square of a picture for display. At mip level n, one of its pixels covers 2^n by 2^n of the picture's. */
export interface TileAddress {
  level: number;
  column: number;
  row: number;
}

/** Pixels that replace a part of a picture. The part is one that `onEveryLevel` gave. */
export interface Overlay {
  raster: Raster;
  at: Point;
}

/** A rectangle of a picture, in full-size pixels, and the mip level at which to take it: each level halves the size. */
export interface MipRect {
  box: Box;
  level: number;
}

export const TOP_LEVEL = 8;

/** The box, grown to multiples of 2^`TOP_LEVEL`, so that it covers whole pixels at every mip level. */
export function onEveryLevel(box: Box, picture: Size): Box {
  const unit = 2 ** TOP_LEVEL;
  const [x, y] = [box.x, box.y].map((edge) => unit * Math.floor(edge / unit));
  const [right, bottom] = [box.x + box.width, box.y + box.height].map((edge) => unit * Math.ceil(edge / unit));
  return { x, y, width: Math.min(right, picture.width) - x, height: Math.min(bottom, picture.height) - y };
}

/** The part of the picture that a tile shows, if any. */
export function tileBox(picture: Size, { level, column, row }: TileAddress): Box | undefined {
  const side = TILE_SIDE << level;
  return intersect({ x: column * side, y: row * side, width: side, height: side }, wholeOf(picture));
}

export function tileSize(box: Size, level: number): Size {
  return { width: Math.ceil(box.width / 2 ** level), height: Math.ceil(box.height / 2 ** level) };
}

/** `box` downsampled by 2^level. Each pixel is the mean of up to 4x4 samples, weighted by alpha. */
export function reduceBox(raster: Raster, box: Box, level: number): Raster {
  if (level === 0) return crop(raster, box);
  const tile = createRaster(tileSize(box, level), raster);
  const { samples, channels, width } = raster;
  const span = 2 ** level;
  const stride = 2 ** Math.max(0, level - 2);
  const isColour = colourChannels(raster) === 3;
  const alphaAt = hasAlpha(raster) ? channels - 1 : 0;
  const rounding = raster.depth === 32 ? 0 : 0.5;
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  for (let top = box.y, to = 0; top < bottom; top += span) {
    for (let left = box.x; left < right; left += span, to += channels) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let weights = 0;
      let count = 0;
      for (let y = top, yEnd = Math.min(bottom, top + span); y < yEnd; y += stride) {
        for (let x = left, xEnd = Math.min(right, left + span); x < xEnd; x += stride, count++) {
          const at = (y * width + x) * channels;
          const weight = alphaAt ? samples[at + alphaAt] : 1;
          weights += weight;
          red += weight * samples[at];
          if (!isColour) continue;
          green += weight * samples[at + 1];
          blue += weight * samples[at + 2];
        }
      }
      if (weights === 0) continue;
      tile.samples[to] = red / weights + rounding;
      if (isColour) {
        tile.samples[to + 1] = green / weights + rounding;
        tile.samples[to + 2] = blue / weights + rounding;
      }
      if (alphaAt) tile.samples[to + alphaAt] = weights / count + rounding;
    }
  }
  return tile;
}

/** `reduceBox` at level 0 or 1 for 8-bit RGB, the usual case, straight to opaque pixels with red in the lowest byte. */
export function plainTile({ samples, width }: Raster, box: Box, level: number): Uint32Array<ArrayBuffer> {
  const size = tileSize(box, level);
  const pixels = new Uint32Array(size.width * size.height);
  for (let row = 0, to = 0; row < size.height; row++) {
    let at = 3 * ((box.y + (row << level)) * width + box.x);
    const end = to + size.width;
    if (level === 0) {
      for (; to < end; to++, at += 3)
        pixels[to] = samples[at] | (samples[at + 1] << 8) | (samples[at + 2] << 16) | OPAQUE;
      continue;
    }
    // At an odd edge, the last row or column counts twice.
    const down = 2 * row + 1 < box.height ? 3 * width : 0;
    for (; to < end; to++, at += 6) {
      const beside = to + 1 < end || box.width % 2 === 0 ? at + 3 : at;
      const red = samples[at] + samples[beside] + samples[at + down] + samples[beside + down] + 2;
      const green = samples[at + 1] + samples[beside + 1] + samples[at + down + 1] + samples[beside + down + 1] + 2;
      const blue = samples[at + 2] + samples[beside + 2] + samples[at + down + 2] + samples[beside + down + 2] + 2;
      pixels[to] = (red >> 2) | ((green >> 2) << 8) | ((blue >> 2) << 16) | OPAQUE;
    }
  }
  return pixels;
}
