// Grow: image quilting (Efros and Freeman, 2001) with the seams of Kwatra et al., "Graphcut Textures" (2003).
//
// 1. The exemplars, which users know as samples, become four bytes of features a pixel (features.ts). They are
//    packed into one atlas, once for each allowed orientation (atlas.ts).
// 2. If they repeat, as the courses of a brick wall do, the period is measured (periods.ts, courses.ts), and patches
//    are confined to offsets that keep in phase with it (lattice.ts).
// 3. The canvas, which holds an atlas position for each pixel, is covered with overlapping windows (sites.ts).
//    For each, a patch is chosen that matches the overlap and has not been overused (choose-patch.ts), and a graph cut
//    decides which pixels it takes (quilt-patch.kernel.ts).
// 4. Smaller patches are tried over the worst seams, and kept if they lower the cost (place-patches.ts).
// 5. The canvas becomes a source map (quilt-source-map.kernel.ts). No colour is copied until that is rendered, when
//    a Poisson correction hides what is left of the seams (blend.ts).
//
// Steps 1 to 4 work on images that are reduced by a whole factor (scale.ts). Their lengths derive from the pitch, the
// spacing of the windows in step 3. A cell is a small square of the atlas, and the unit of the coarse search.
import type { Picture } from '../../image/picture';
import { render } from '../../image/render';
import { Orientation, type Collage } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { Arena } from '../../runtime/arena';
import { subtask, type Work } from '../../runtime/work';
import { buildAtlas } from './atlas';
import { blendSeams } from './blend';
import { fitCourses, type Courses, type FittedExemplars } from './courses';
import { findCutOut, type CutOut } from './cut-outs';
import { computeFeatures } from './features';
import { findLattice } from './lattice';
import { placePatches } from './place-patches';
import { createQuilt } from './quilt';
import { toSourceMap } from './quilt-source-map.kernel';
import { DEFAULT_PATCH_SIZE, meanSide, MIN_PITCH, MIN_SIDE, reducedSize, reductionFor, repeatedTo } from './scale';
import { coveringSites } from './sites';

export interface GrowOptions {
  size: Size;
  wrap: Wrap;
  seed: number;
  /** The side of a patch, as a percentage of the smallest exemplar's. */
  patchSize?: number;
  /** The orientations in which a patch may be copied. */
  orientations?: keyof typeof ORIENTATIONS;
  /** Whether to look for courses and keep them straight, which may level and stretch the exemplars. */
  straighten?: boolean;
  /** Whether to correct the seams. Without that, every pixel is a copy. */
  smooth?: boolean;
}

/** The sources may be altered copies of the exemplars. */
export interface Grown extends Collage, Pick<FittedExemplars, 'stretch' | 'isLevelled'> {
  /** Whether any exemplar's transparent part was left out. */
  isCutOut: boolean;
}

const HALF_TURN = Orientation.MIRROR_X | Orientation.MIRROR_Y;
/** Each is a list of `Orientation` bits. */
const ORIENTATIONS = {
  none: [0],
  mirror: [0, Orientation.MIRROR_X],
  flip: [0, Orientation.MIRROR_X, Orientation.MIRROR_Y, HALF_TURN],
  any: [0, 1, 2, 3, 4, 5, 6, 7],
};

/**
 * A patch takes much the same time at any size, so a large result from small patches is slow. Below this pitch, an
 * intermediate exemplar of `INTERMEDIATE_PATCHES` a side is grown first, and the result from larger patches of that.
 */
const SMALL_PITCH = 64;
const INTERMEDIATE_PATCHES = 12;
/** A side of the canvas that is shorter than this has no room for a seam, and is not wrapped. */
const MIN_WRAPPED_SIDE = 4;

export async function growPatches(pictures: Picture[], options: GrowOptions, work: Work): Promise<Grown> {
  const { size, seed, patchSize = DEFAULT_PATCH_SIZE, straighten = true, smooth = true } = options;
  const { checkpoint } = work;
  const allowed = ORIENTATIONS[options.orientations ?? 'none'];
  const reduction = reductionFor(pictures, allowed);
  const originals = pictures.map((picture) => repeatedTo(picture, MIN_SIDE * reduction));
  const cutOuts = originals.map((exemplar) => findCutOut(exemplar, reduction, checkpoint));
  const isCutOut = cutOuts.some(Boolean);
  const canvas = reducedSize(size, reduction);
  const wrap = {
    x: options.wrap.x && canvas.width >= MIN_WRAPPED_SIDE,
    y: options.wrap.y && canvas.height >= MIN_WRAPPED_SIDE,
  };
  const pitchLimits = originals.map((exemplar, k) => largestPitch(exemplar, cutOuts[k], patchSize, reduction));
  const pitch = Math.max(MIN_PITCH, Math.ceil(Math.min(...pitchLimits, Math.max(canvas.width, canvas.height) / 2)));
  if (pitch < SMALL_PITCH && meanSide(canvas) > 2 * INTERMEDIATE_PATCHES * pitch) {
    return growInTwoStages(originals, INTERMEDIATE_PATCHES * pitch * reduction, options, work);
  }

  const { exemplars, features, courses, stretch, isLevelled } =
    straighten && !isCutOut
      ? fitCourses(originals, { canvas, wrap, pitch, reduction }, checkpoint)
      : withoutCourses(originals, reduction, checkpoint);
  const arena = new Arena();
  try {
    const hidden = cutOuts.map((cutOut) => cutOut?.hidden);
    const orientations = orientationsThatKeep(courses, allowed);
    const atlas = buildAtlas(arena, features, { orientations, pitch, hidden }, checkpoint);
    const lattice = findLattice(atlas, courses);
    const quilt = createQuilt(arena, { ...canvas, atlas, wrap, seed, pitch, lattice, usageWeight: 1 }, checkpoint);
    await placePatches(arena, quilt, coveringSites(quilt), subtask(work, 0.03, 0.97));
    const map = await toSourceMap(quilt, exemplars, size, work);
    const blocks = reduction > 1 ? canvas : undefined;
    const correctSeams = smooth ? blendSeams(pitch * reduction, wrap, exemplars.map(hiddenPixels), blocks) : undefined;
    return { map, sources: exemplars, correctSeams, stretch, isLevelled, isCutOut };
  } finally {
    arena.close();
  }
}

/** The pitch that `patchSize` asks for, in reduced pixels, or less if the exemplar has no room for such a patch. */
function largestPitch(exemplar: Size, cutOut: CutOut | undefined, patchSize: number, reduction: number): number {
  // The part of a window that must lie in an exemplar is up to 1.6 pitches wide, and `fitCourses` may squeeze that.
  return Math.min(
    (patchSize * meanSide(exemplar)) / 100 / reduction,
    0.5 * (Math.min(exemplar.width, exemplar.height) / reduction),
    0.4 * (cutOut?.largestSquare ?? Infinity),
  );
}

async function growInTwoStages(exemplars: Picture[], side: number, options: GrowOptions, work: Work): Promise<Grown> {
  const size = { width: side, height: side };
  const first = await growPatches(exemplars, { ...options, size, wrap: { x: false, y: false } }, subtask(work, 0, 0.2));
  const intermediate = await render(first, subtask(work, 0.2, 0.25));
  const second = await growPatches([intermediate], { ...options, patchSize: undefined }, subtask(work, 0.25, 1));
  return { ...second, isLevelled: first.isLevelled, isCutOut: first.isCutOut };
}

function withoutCourses(exemplars: Picture[], reduction: number, checkpoint: () => void): FittedExemplars {
  const features = computeFeatures(exemplars, reduction, checkpoint);
  return { exemplars, features, courses: {}, stretch: { x: 1, y: 1 }, isLevelled: false };
}

/**
 * The orientations that leave the courses as they are. A transpose would make them vertical, and a mirror would reverse
 * the stagger of bricks that shift by a third or a quarter from course to course.
 */
function orientationsThatKeep({ x, y }: Courses, allowed: number[]): number[] {
  if (x && y && x.perRepeat > 2) return allowed.filter((orientation) => orientation === 0 || orientation === HALF_TURN);
  return x || y ? allowed.filter((orientation) => !(orientation & Orientation.TRANSPOSE)) : allowed;
}
