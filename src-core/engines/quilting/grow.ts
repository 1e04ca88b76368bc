import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { render } from '../../image/render';
import { Orientation, type Collage } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import { Arena } from '../../runtime/arena';
import { subtask, type Work } from '../../runtime/work';
import { buildAtlas } from './atlas';
import { findBeats } from './beats';
import { blendSeams } from './blend';
import { fitCourses, type Courses, type Fitted } from './courses';
import { findCutOut } from './cut-outs';
import { describe } from './features';
import { createQuilt, wrapFor, type Wrap } from './quilt';
import { record } from './quilt-record.kernel';
import { LEAST_SIDE, reducedSize, repeatedTo, shrinkFor, sideOf, USUAL_PIECE_SIZE } from './scale';
import { sew } from './sew';
import { coveringSites } from './sites';

export interface GrowOptions {
  size: Size;
  wrap: Wrap;
  seed: number;
  /** The side of a piece, as a percentage of the smallest sample's. */
  pieceSize?: number;
  turns?: keyof typeof TURNS;
  /** Whether to look for courses and keep them straight, which may level and stretch the samples. */
  straighten?: boolean;
  /** Whether to correct the seams. Without that, every pixel is a copy. */
  smooth?: boolean;
}

/** The sources may be altered copies of the samples. */
export interface Grown extends Collage, Pick<Fitted, 'stretch' | 'isLevelled'> {
  /** Whether any sample's transparent part was left out. */
  isCutOut: boolean;
}

const HALF_TURN = Orientation.MIRROR_X | Orientation.MIRROR_Y;
const TURNS = {
  none: [0],
  mirror: [0, Orientation.MIRROR_X],
  flip: [0, 1, 2, HALF_TURN],
  any: [0, 1, 2, 3, 4, 5, 6, 7],
};

/** A piece takes much the same time at any size. So small ones first make a larger sample, of this many a side. */
const STOCK_PIECES = 12;
const SMALL_PITCH = 64;

export async function growPatches(pictures: Picture[], options: GrowOptions, work: Work): Promise<Grown> {
  const { size, seed, pieceSize = USUAL_PIECE_SIZE, turns = 'none', straighten = true, smooth = true } = options;
  const { checkpoint } = work;
  const shrink = shrinkFor(pictures, TURNS[turns]);
  const originals = pictures.map((picture) => repeatedTo(picture, LEAST_SIDE * shrink));
  const cutOuts = originals.map((sample) => findCutOut(sample, shrink, checkpoint));
  const isCutOut = cutOuts.some(Boolean);
  const canvas = reducedSize(size, shrink);
  const wrap = wrapFor(canvas, options.wrap);
  // The part of a window that must lie in a sample is up to 1.6 pitches wide, and fitting may squeeze the sample.
  const limits = originals.flatMap((sample, k) => [
    (pieceSize * sideOf(sample)) / 100 / shrink,
    0.5 * (Math.min(sample.width, sample.height) / shrink),
    0.4 * (cutOuts[k]?.widest ?? Infinity),
  ]);
  const pitch = Math.max(3, Math.ceil(Math.min(...limits, Math.max(canvas.width, canvas.height) / 2)));
  if (pitch < SMALL_PITCH && sideOf(canvas) > 2 * STOCK_PIECES * pitch) {
    return growTwice(originals, STOCK_PIECES * pitch * shrink, options, work);
  }

  const { samples, features, courses, ...changes } =
    straighten && !isCutOut
      ? fitCourses(originals, { canvas, wrap, pitch, shrink }, checkpoint)
      : asTheyAre(originals, shrink, checkpoint);
  const arena = new Arena();
  try {
    const hidden = cutOuts.map((cutOut) => cutOut?.hidden);
    const atlas = buildAtlas(arena, features, { turns: suited(TURNS[turns], courses), pitch, hidden }, checkpoint);
    const quilt = createQuilt(
      arena,
      { ...canvas, atlas, wrap, seed, pitch, thrift: 1, beats: findBeats(atlas, courses) },
      checkpoint,
    );
    await sew(arena, quilt, coveringSites(quilt), subtask(work, 0.03, 0.97));
    const map = await record(quilt, samples, size, work);
    const correctSeams = smooth ? blendSeams(pitch * shrink, wrap, samples.map(hiddenPixels)) : undefined;
    return { map, sources: samples, correctSeams, ...changes, isCutOut };
  } finally {
    arena.close();
  }
}

async function growTwice(samples: Picture[], side: number, options: GrowOptions, work: Work): Promise<Grown> {
  const size = { width: side, height: side };
  const first = await growPatches(samples, { ...options, size, wrap: { x: false, y: false } }, subtask(work, 0, 0.2));
  const stock = await render(first, subtask(work, 0.2, 0.25));
  const second = await growPatches([stock], { ...options, pieceSize: undefined }, subtask(work, 0.25, 1));
  return { ...second, isLevelled: first.isLevelled, isCutOut: first.isCutOut };
}

function asTheyAre(samples: Picture[], shrink: number, checkpoint: () => void): Fitted {
  const features = describe(samples, shrink, checkpoint);
  return { samples, features, courses: {}, stretch: { x: 1, y: 1 }, isLevelled: false };
}

/** Courses cannot be stood on end, and those that step by a third or a quarter would step the wrong way in a mirror. */
function suited(turns: number[], { x, y }: Courses): number[] {
  if (x && y && x.count > 2) return turns.filter((turn) => turn === 0 || turn === HALF_TURN);
  return x || y ? turns.filter((turn) => !(turn & Orientation.TRANSPOSE)) : turns;
}
