// Tile: makes a photo seamless at its own size. Opposite borders are brought into phase and to one tone (borders.ts).
// The photo is then copied to a canvas that wraps, except for a thin strip along the edges, and that strip is quilted
// as in grow.ts with patches from the photo itself.
import type { Picture } from '../../image/picture';
import { IN_PLACE, type Collage } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import { formatSize, type Box, type Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { Arena } from '../../runtime/arena';
import { InputError } from '../../runtime/errors';
import { subtask, type Work } from '../../runtime/work';
import { buildAtlas } from './atlas';
import { AXES, SIDE, type Axis } from './axes';
import { blendSeams } from './blend';
import { matchOppositeEdges } from './borders';
import { computeFeatures } from './features';
import { findPeriods, type Periods } from './periods';
import { placePatches } from './place-patches';
import { createQuilt, updateUsage, type Quilt } from './quilt';
import { toSourceMap } from './quilt-source-map.kernel';
import { MIN_PITCH, MIN_SIDE, reductionFor } from './scale';
import { divideIntoSpans, siteAround, type Site } from './sites';

interface TileOptions {
  wrap: Wrap;
  seed: number;
  /** The fraction of each side, in the middle, that stays exactly as it is. */
  keep: number;
  /** Whether the borders may be stretched, so that courses meet. */
  straighten: boolean;
}

/** The fraction of a border next to the middle that patches stay out of, so that the seam correction can fade. */
const GUARD = 0.2;
/** The width of the strip along each edge that is left empty, and so must be replaced, in pitches. */
const STRIP = 0.08;
/** Few patches are placed, so it matters far more that they fit than where they come from. */
const USAGE_WEIGHT = 0.2;

/** Makes a photo seamless by covering its edges with patches from elsewhere in it. */
export async function tilePhoto(photo: Picture, options: TileOptions, work: Work): Promise<Collage> {
  const { wrap, seed } = options;
  const { checkpoint } = work;
  const reduction = reductionFor([photo], [0]);
  if (Math.min(photo.width, photo.height) < MIN_SIDE * reduction) {
    const least = `${MIN_SIDE * reduction} pixels a side`;
    throw new InputError(`The photo is ${formatSize(photo)}, and needs ${least} to be tiled. Grow it with Tile on.`);
  }
  const middle = middleOf(photo, options);
  const periods = options.straighten ? periodsOf(photo, reduction, checkpoint) : {};
  const source = matchOppositeEdges(photo, middle, periods, checkpoint);
  const [features] = computeFeatures([source], reduction, checkpoint);

  const { width, height } = features;
  // How far from each edge patches may go, in reduced pixels. It is 0 for an axis that does not wrap.
  const bands = { x: 0, y: 0 };
  for (const axis of AXES) bands[axis] = Math.floor(((1 - GUARD) * middle[axis]) / reduction);
  const largestPitch = Math.min(width / 3, height / 3, bands.x || Infinity, bands.y || Infinity);
  const pitch = Math.max(MIN_PITCH, Math.floor(largestPitch));
  const arena = new Arena();
  try {
    const atlas = buildAtlas(arena, [features], { orientations: [0], pitch, hidden: [] }, checkpoint);
    const plan = { width, height, atlas, wrap, seed, pitch, lattice: {}, usageWeight: USAGE_WEIGHT };
    const quilt = createQuilt(arena, plan, checkpoint);
    copyPhotoToCanvas(quilt, checkpoint);
    const sites = edgeSites(quilt, { x: !!periods.x, y: !!periods.y });
    await placePatches(arena, quilt, sites, subtask(work, 0.1, 0.95), (window) => moveIntoBand(quilt, bands, window));
    const map = await toSourceMap(quilt, [source], photo, work);
    for (let y = middle.y; y < middle.y + middle.height; y++) {
      map.input.fill(IN_PLACE, y * map.width + middle.x, y * map.width + middle.x + middle.width);
    }
    return { map, sources: [source], correctSeams: blendSeams(1.6 * pitch * reduction, wrap, [hiddenPixels(source)]) };
  } finally {
    arena.close();
  }
}

/** The box that stays as it is. */
function middleOf({ width, height }: Size, { wrap, keep }: TileOptions): Box {
  const border = (length: number, wraps: boolean) => (wraps ? Math.max(4, Math.floor((length * (1 - keep)) / 2)) : 0);
  const [x, y] = [border(width, wrap.x), border(height, wrap.y)];
  return { x, y, width: width - 2 * x, height: height - 2 * y };
}

/** The photo's periods, in its own pixels. */
function periodsOf(photo: Picture, reduction: number, checkpoint: () => void): Periods {
  const [features] = computeFeatures([photo], reduction, checkpoint);
  const periods = findPeriods(features, checkpoint);
  const [x, y] = AXES.map((axis) => {
    const period = periods[axis];
    return period && { ...period, length: (period.length * photo[SIDE[axis]]) / features[SIDE[axis]] };
  });
  return { x, y };
}

/** Puts the photo on the canvas, except for a strip along each edge that wraps. */
function copyPhotoToCanvas(quilt: Quilt, checkpoint: () => void): void {
  const { canvas, atlas, width, height, wrap, pitch } = quilt;
  const [entry] = atlas.entries;
  const [left, top] = AXES.map((axis) => (wrap[axis] ? Math.ceil(STRIP * pitch) : 0));
  for (let y = top; y < height - top; y++) {
    checkpoint();
    const first = (entry.y + y) * atlas.width + entry.x;
    for (let x = left; x < width - left; x++) canvas[y * width + x] = first + x;
  }
  updateUsage(quilt, { x: 0, y: 0, width, height });
}

/**
 * Windows that straddle the edges, and extend at most a pitch into the photo. Stretching has given the borders another
 * period than the middle, so where there are courses a patch is taken from the same courses that it is to lie in.
 */
function edgeSites({ width, height, wrap, pitch }: Quilt, hasCourses: Record<Axis, boolean>): Site[] {
  const half = Math.ceil(STRIP * pitch);
  const edge = { start: -half, length: 2 * half, margin: pitch - half };
  const down = wrap.x ? divideIntoSpans(height, pitch, wrap.y).map((row) => siteAround(edge, row)) : [];
  const across = wrap.y ? divideIntoSpans(width, pitch, wrap.x).map((column) => siteAround(column, edge)) : [];
  return [
    ...down.map((site) => ({ ...site, lockedAxis: hasCourses.y ? ('y' as const) : undefined })),
    ...across.map((site) => ({ ...site, lockedAxis: hasCourses.x ? ('x' as const) : undefined })),
  ].map((site, key) => ({ ...site, key }));
}

/** Moves a window, as little as it can, to within `bands` of an edge that wraps. */
function moveIntoBand(quilt: Quilt, bands: Record<Axis, number>, window: Box): Box {
  const moves = AXES.filter((axis) => quilt.wrap[axis]).flatMap((axis) => [
    { axis, by: Math.min(0, bands[axis] - window[axis] - window[SIDE[axis]]) },
    { axis, by: Math.max(0, quilt[SIDE[axis]] - bands[axis] - window[axis]) },
  ]);
  const [{ axis, by }] = moves.sort((a, b) => Math.abs(a.by) - Math.abs(b.by));
  return { ...window, [axis]: window[axis] + by };
}
