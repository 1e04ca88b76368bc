// Patches are matched and cut on exemplars reduced by a whole factor, and copied at full size. So no window is slow
// and no atlas huge.
import { changeAllMaps, type Picture } from '../../image/picture';
import { createRaster } from '../../image/raster';
import { Orientation } from '../../image/source-map';
import type { Size } from '../../numeric/box';

/** After reduction, the most for the mean side of the smallest exemplar, and for the atlas's area without borders. */
const MAX_WORKING_SIDE = 1024;
const MAX_ATLAS_AREA = 2 ** 23;
/** The shortest side of an exemplar that patches can be cut from, and the smallest pitch, in reduced pixels. */
export const MIN_SIDE = 16;
export const MIN_PITCH = 3;

/** The side of a patch, as a percentage of its exemplar's. */
export const DEFAULT_PATCH_SIZE = 33;

/** The geometric mean of the two sides. */
export function meanSide({ width, height }: Size): number {
  return Math.sqrt(width * height);
}

export function orientedSize({ width, height }: Size, orientation: number): Size {
  return orientation & Orientation.TRANSPOSE ? { width: height, height: width } : { width, height };
}

/** The factor by which to reduce the exemplars, for an atlas that holds each in all these orientations. */
export function reductionFor(exemplars: Size[], orientations: number[]): number {
  const entries = exemplars.flatMap((size) => orientations.map((orientation) => orientedSize(size, orientation)));
  const area = Math.max(...entries.map(({ width }) => width)) * entries.reduce((sum, { height }) => sum + height, 0);
  const smallestSide = Math.min(...exemplars.map(meanSide));
  return Math.ceil(Math.max(smallestSide / MAX_WORKING_SIDE, Math.sqrt(area / MAX_ATLAS_AREA)));
}

export function reducedSize({ width, height }: Size, reduction: number): Size {
  return { width: Math.ceil(width / reduction), height: Math.ceil(height / reduction) };
}

/** Divides `length` pixels into blocks whose sizes differ by at most 1. Gives their starts, and then `length`. */
export function blockStarts(length: number, blocks: number): Int32Array {
  return new Int32Array(blocks + 1).map((_, k) => Math.ceil((k * length) / blocks));
}

/** The picture, repeated along any side that is shorter than `minSide`. */
export function repeatedTo(picture: Picture, minSide: number): Picture {
  const [width, height] = [picture.width, picture.height].map((side) => side * Math.ceil(minSide / side));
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
