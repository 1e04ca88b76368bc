import { sharedArray } from '../runtime/shared-memory';
import type { Work } from '../runtime/work';
import { wholeOf, type Box, type Size } from '../numeric/box';
import type { Picture } from './picture';
import type { Raster } from './raster';
import type { WarpField } from './warp';

/** For each pixel of a result, where it comes from. This is all that an engine which works by example decides. */
export interface SourceMap extends Size {
  /** `IN_PLACE`, or k for `sources[k - 1]`. */
  input: Uint8Array;
  /** The pixel of that source, as y * its width + x. A collage that draws itself leaves it empty if no pixel moves. */
  position: Uint32Array;
  /** How the pixel's patch was flipped or rotated, as `Orientation` bits. Normals are rotated to match. */
  orientation?: Uint8Array;
  /** The pixels that are resampled from source `input` - 1 instead of copied. No two fields label the same pixel. */
  warps?: { input: number; fields: WarpField[] };
  /** Outside these boxes, which may overlap, every pixel is `IN_PLACE`. So a small fill is cheap in a large photo. */
  boxes: Box[];
}

/** The pixel stays what it is in the first source, which then has the size of the map. */
export const IN_PLACE = 0;

/** Bits for the 8 flips and quarter turns. From source to result, x and y are swapped first, and then mirrored. */
export const Orientation = { MIRROR_X: 1, MIRROR_Y: 2, TRANSPOSE: 4 } as const;

/**
 * Hides the seams in `gathered` by changing it in place. It runs once for each map of a material, with `sources` in
 * the format of `gathered`, and leaves `IN_PLACE` pixels as they are.
 */
export type SeamCorrection = (
  gathered: Raster,
  sources: Raster[],
  map: SourceMap,
  work: Work,
  role?: string,
) => void | Promise<void>;

/** A picture that is yet to be gathered from its sources. */
export interface Collage {
  map: SourceMap;
  sources: Picture[];
  correctSeams?: SeamCorrection;
  /** Replaces the common renderer, where the map is so simple that there is a much quicker way. */
  draw?(work: Work): Promise<Picture>;
}

/** Generators give a picture, and engines that work by example give a collage. */
export type Drawing = Picture | Collage;

declare module '../runtime/work' {
  interface Previewable {
    drawing: Drawing;
  }
}

export function isCollage(drawing: Drawing): drawing is Collage {
  return 'sources' in drawing;
}

/** A map in shared memory with every pixel `IN_PLACE`. Only the parts that are written take memory. */
export function createSourceMap({ width, height }: Size, boxes = [wholeOf({ width, height })]): SourceMap {
  const area = width * height;
  return { width, height, input: sharedArray(Uint8Array, area), position: sharedArray(Uint32Array, area), boxes };
}

/** The fraction of the result that each source gives, counted pixel by pixel. */
export function measureShares({ input }: SourceMap, sourceCount: number): number[] {
  const counts = new Uint32Array(sourceCount + 1);
  for (let i = 0; i < input.length; i++) counts[input[i]]++;
  counts[1] += counts[IN_PLACE];
  return Array.from(counts.subarray(1), (count) => count / input.length);
}
