import { formatSize, type Box, type Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { IN_PLACE, type Collage } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import { Arena } from '../../runtime/arena';
import { InputError } from '../../runtime/errors';
import { subtask, type Work } from '../../runtime/work';
import { buildAtlas } from './atlas';
import { blendSeams } from './blend';
import { meetEdges } from './borders';
import { describe } from './features';
import { AXES, findPeriods, SIDE, type Axis, type Periods } from './periods';
import { createQuilt, takeStock, type Quilt, type Site, type Wrap } from './quilt';
import { record } from './quilt-record.kernel';
import { LEAST_SIDE, shrinkFor } from './scale';
import { sew } from './sew';
import { divide, siteAround } from './sites';

interface TileOptions {
  wrap: Wrap;
  seed: number;
  /** The share of each side, in the middle, that stays exactly as it is. */
  keep: number;
  /** Whether the borders may be stretched, so that courses meet. */
  straighten: boolean;
}

/** The share of a border that pieces stay out of, for their correction to fade in. */
const GUARD = 0.2;
/** How much of each edge must be replaced, in pitches. */
const STRIP = 0.08;
/** Few pieces are laid, so it matters far more that they fit than where they come from. */
const THRIFT = 0.2;

/** Makes a photo seamless by covering its edges with pieces from elsewhere in it. */
export async function tilePhoto(photo: Picture, options: TileOptions, work: Work): Promise<Collage> {
  const { wrap, seed } = options;
  const { checkpoint } = work;
  const shrink = shrinkFor([photo], [0]);
  if (Math.min(photo.width, photo.height) < LEAST_SIDE * shrink) {
    const least = `${LEAST_SIDE * shrink} pixels a side`;
    throw new InputError(`The photo is ${formatSize(photo)}, and needs ${least} to be tiled. Grow it with Tile on.`);
  }
  const middle = middleOf(photo, options);
  const periods = options.straighten ? periodsOf(photo, shrink, checkpoint) : {};
  const source = meetEdges(photo, middle, periods, checkpoint);
  const [features] = describe([source], shrink, checkpoint);

  const { width, height } = features;
  const depths = { x: 0, y: 0 };
  for (const axis of AXES) depths[axis] = Math.floor(((1 - GUARD) * middle[axis]) / shrink);
  const pitch = Math.max(
    3,
    Math.floor(Math.min(width / 3, height / 3, ...AXES.map((axis) => depths[axis] || Infinity))),
  );
  const arena = new Arena();
  try {
    const atlas = buildAtlas(arena, [features], { turns: [0], pitch, hidden: [] }, checkpoint);
    const quilt = createQuilt(
      arena,
      { width, height, atlas, wrap, seed, pitch, beats: {}, thrift: THRIFT },
      checkpoint,
    );
    layPhoto(quilt, checkpoint);
    await sew(arena, quilt, edgeSites(quilt, { x: !!periods.x, y: !!periods.y }), subtask(work, 0.1, 0.95), (window) =>
      nearEdge(quilt, depths, window),
    );
    const map = await record(quilt, [source], photo, work);
    for (let y = middle.y; y < middle.y + middle.height; y++) {
      map.input.fill(IN_PLACE, y * map.width + middle.x, y * map.width + middle.x + middle.width);
    }
    return { map, sources: [source], correctSeams: blendSeams(1.6 * pitch * shrink, wrap, [hiddenPixels(source)]) };
  } finally {
    arena.close();
  }
}

function middleOf({ width, height }: Size, { wrap, keep }: TileOptions): Box {
  const border = (length: number, wraps: boolean) => (wraps ? Math.max(4, Math.floor((length * (1 - keep)) / 2)) : 0);
  const [x, y] = [border(width, wrap.x), border(height, wrap.y)];
  return { x, y, width: width - 2 * x, height: height - 2 * y };
}

function periodsOf(photo: Picture, shrink: number, checkpoint: () => void): Periods {
  const [features] = describe([photo], shrink, checkpoint);
  const periods = findPeriods(features, checkpoint);
  const [x, y] = AXES.map((axis) => {
    const period = periods[axis];
    return period && { ...period, length: (period.length * photo[SIDE[axis]]) / features[SIDE[axis]] };
  });
  return { x, y };
}

/** Puts the photo on the canvas, but for a strip along each edge that is to meet another. */
function layPhoto(quilt: Quilt, checkpoint: () => void): void {
  const { canvas, atlas, width, height, wrap, pitch } = quilt;
  const [sheet] = atlas.sheets;
  const [left, top] = AXES.map((axis) => (wrap[axis] ? Math.ceil(STRIP * pitch) : 0));
  for (let y = top; y < height - top; y++) {
    checkpoint();
    const first = (sheet.y + y) * atlas.width + sheet.x;
    for (let x = left; x < width - left; x++) canvas[y * width + x] = first + x;
  }
  takeStock(quilt, { x: 0, y: 0, width, height });
}

/**
 * Windows that straddle the edges, and reach at most a pitch into the photo. The borders' courses are not as high as
 * the middle's, so where there are courses a piece comes from those that it is to lie in.
 */
function edgeSites({ width, height, wrap, pitch }: Quilt, hasCourses: Record<Axis, boolean>): Site[] {
  const half = Math.ceil(STRIP * pitch);
  const edge = { start: -half, length: 2 * half, margin: pitch - half };
  const down = wrap.x ? divide(height, pitch, wrap.y).map((row) => siteAround(edge, row)) : [];
  const across = wrap.y ? divide(width, pitch, wrap.x).map((column) => siteAround(column, edge)) : [];
  return [
    ...down.map((site) => ({ ...site, fixed: hasCourses.y ? ('y' as const) : undefined })),
    ...across.map((site) => ({ ...site, fixed: hasCourses.x ? ('x' as const) : undefined })),
  ].map((site, key) => ({ ...site, key }));
}

/** Moves a window, as little as it can, to within `depths` of an edge that wraps. */
function nearEdge(quilt: Quilt, depths: Record<Axis, number>, window: Box): Box {
  const moves = AXES.filter((axis) => quilt.wrap[axis]).flatMap((axis) => [
    { axis, by: Math.min(0, depths[axis] - window[axis] - window[SIDE[axis]]) },
    { axis, by: Math.max(0, quilt[SIDE[axis]] - depths[axis] - window[axis]) },
  ]);
  const [{ axis, by }] = moves.sort((a, b) => Math.abs(a.by) - Math.abs(b.by));
  return { ...window, [axis]: window[axis] + by };
}
