import type { Size } from '../../numeric/box';
import { changeAllMaps, type Picture } from '../../image/picture';
import { createRaster } from '../../image/raster';
import { Orientation } from '../../image/source-map';

/** Larger samples are matched at a fraction of their size, so no window is slow and no atlas huge. */
const WORKING_SIDE = 1024;
const WORKING_AREA = 2 ** 23;
/** No piece can be cut from less. */
export const LEAST_SIDE = 16;

/** The side of a piece, as a percentage of its sample's. */
export const USUAL_PIECE_SIZE = 33;

export function sideOf({ width, height }: Size): number {
  return Math.sqrt(width * height);
}

/** By what whole factor to reduce the samples, for an atlas that holds each in all these turns. */
export function shrinkFor(samples: Size[], turns: number[]): number {
  const sheets = samples.flatMap(({ width, height }) =>
    turns.map((turn) => (turn & Orientation.TRANSPOSE ? { width: height, height: width } : { width, height })),
  );
  const area = Math.max(...sheets.map(({ width }) => width)) * sheets.reduce((sum, { height }) => sum + height, 0);
  return Math.ceil(Math.max(Math.min(...samples.map(sideOf)) / WORKING_SIDE, Math.sqrt(area / WORKING_AREA)));
}

export function reducedSize({ width, height }: Size, shrink: number): Size {
  return { width: Math.ceil(width / shrink), height: Math.ceil(height / shrink) };
}

/** Where each reduced pixel starts along an axis, and where the last ends. A few are one short, to make up the length. */
export function blockStarts(length: number, blocks: number): Int32Array {
  return new Int32Array(blocks + 1).map((_, k) => Math.ceil((k * length) / blocks));
}

/** The picture, repeated along any side that is shorter than `least`. */
export function repeatedTo(picture: Picture, least: number): Picture {
  const [width, height] = [picture.width, picture.height].map((side) => side * Math.ceil(least / side));
  if (width === picture.width && height === picture.height) return picture;
  return changeAllMaps(picture, (raster) => {
    const result = createRaster({ width, height }, raster);
    const length = raster.width * raster.channels;
    for (let y = 0, to = 0; y < height; y++) {
      const row = raster.samples.subarray((y % raster.height) * length, ((y % raster.height) + 1) * length);
      for (let x = 0; x < width; x += raster.width, to += length) result.samples.set(row, to);
    }
    return result;
  });
}
