import { enclose, intersect, wholeOf, widen, type Box, type Point } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { countMarked, MARKED } from '../../image/mask';
import type { BytePlane } from '../../numeric/byte-plane';
import type { Matrix3 } from '../../numeric/matrix3';
import type { Arena } from '../../runtime/arena';
import { matchedBox, type Target } from './nnf/target';
import { SIDE } from './nnf/layout';
import { buildPyramid, finestLevel, maskPyramid, type Level, type Pyramid } from './nnf/pyramid';
import { createSource, MAX_SOURCE_SIDE, type Source } from './nnf/source';
import { eachRun, readMask, readImage8, toneOf, type View } from './nnf/masked-image';
import type { Region } from './regions';

/** A heal's task, with the box around all that may be copied. */
export interface Task extends HealTask {
  allowedBounds: Box;
}

/** All that a region is filled from. Lists run from the finest level to the coarsest. */
export interface RegionPyramids {
  /** The part of the photo that targets lie in, and the part of the photo or other picture that is copied from. */
  view: View;
  sourceView: View;
  pyramid: Pyramid;
  sourcePyramid: Pyramid;
  /** Not zero where the source may be copied (`allowed`, within the window), and where this region has something to fill. */
  usable: BytePlane[];
  wanted: BytePlane[];
  /** The region's context, and the part of the view that is inside the photo, in pixels of the finest level. */
  box: Box;
  photo: Box;
}

/** A source window with more pixels than this is matched at a smaller scale, which bounds time and memory. */
const MAX_WINDOW_PIXELS = 5e6;
/** At the coarsest level the hole's radius is at most this, so that every patch there reaches known pixels. */
const COARSEST_RADIUS = 2.8;
/** The source window reaches this many pixels past the hole, and so many times its radius more. */
const MARGIN = 100;
const MARGIN_RADII = 3;
/** At full size, patches come from within this many pixels of the box around the hole and the matches of the level above. */
const FINEST_MARGIN = 24;

export function buildRegionPyramids(arena: Arena, task: Task, region: Region, checkpoint: () => void): RegionPyramids {
  const { photo, hole, hidden, allowed, source = photo } = task;
  const window = sourceWindow(task, region);
  let reduction = 1;
  const tooLarge = ({ width, height }: Box) =>
    width * height > MAX_WINDOW_PIXELS * reduction ** 2 || Math.max(width, height) > (MAX_SOURCE_SIDE / 2) * reduction;
  while (tooLarge(window) || tooLarge(region.context)) reduction *= 2;
  const shortest = Math.min(window.width, window.height);
  const halvings = Math.min(
    coarsestLevelFor(region.radius / reduction),
    Math.floor(Math.log2(shortest / (2 * SIDE * reduction))),
  );
  const count = 1 + Math.max(0, halvings);
  const unit = reduction << (count - 1);

  const around = widen(region.context, SIDE * unit, photo);
  const shared = !task.source && intersect(window, region.context) !== undefined;
  const view = viewOf(shared ? enclose(window, around) : around, reduction, unit);
  const sourceView = shared ? view : viewOf(window, reduction, unit);
  const known = readMask(arena, photo, view, undefined, [hole, hidden]);
  const usable =
    shared && !allowed ? known : readMask(arena, source, sourceView, allowed, [task.source ? undefined : hole]);
  const parts = [
    { picture: photo, view, known },
    ...(shared ? [] : [{ picture: source, view: sourceView, known: usable }]),
  ];
  const tone = toneOf(parts);
  const [pyramid, sourcePyramid = pyramid] = parts.map(({ picture, view, known }) =>
    buildPyramid(arena, readImage8(arena, picture, view, known, tone, checkpoint), checkpoint),
  );
  const box = scaled({ ...region.context, x: region.context.x - view.x, y: region.context.y - view.y }, reduction);
  return {
    view,
    sourceView,
    pyramid,
    sourcePyramid,
    usable: maskPyramid(arena, usable, count),
    box,
    photo: scaled({ ...intersect(view, wholeOf(photo))!, x: 0, y: 0 }, reduction),
    wanted: maskPyramid(arena, wantedPixels(arena, task, region, view), count),
  };
}

/** The photo and the source at one level. `above` holds the matches of the level above, if there is one. */
export function levelsAt(
  arena: Arena,
  { pyramid, sourcePyramid, usable, box }: RegionPyramids,
  level: number,
  above: Target | undefined,
  checkpoint: () => void,
): { features: Level; source: Source } {
  const both = (features: Level, from: Level) => ({
    features,
    source: createSource(arena, from, usable[level], checkpoint),
  });
  if (level > 0) return both(pyramid.halves[level - 1], sourcePyramid.halves[level - 1]);
  const around = widen(box, FINEST_MARGIN, pyramid.image);
  const whole = wholeOf(sourcePyramid.image);
  const matched = above && matchedBox(above);
  const copied = matched ? widen(scaled(matched, 1 / 2), FINEST_MARGIN, whole) : whole;
  const isShared = pyramid === sourcePyramid;
  const features = finestLevel(arena, pyramid, isShared ? enclose(around, copied) : around, checkpoint);
  return both(features, isShared ? features : finestLevel(arena, sourcePyramid, copied, checkpoint));
}

/** Around the hole if enough may be copied there, and otherwise all that may be. */
function sourceWindow({ photo, source, allowed, allowedBounds }: Task, { context, radius, area }: Region): Box {
  if (source) return allowedBounds;
  for (let margin = Math.ceil(MARGIN + MARGIN_RADII * radius); ; margin *= 2) {
    const window = intersect(widen(context, margin, photo), allowedBounds);
    if (!window) continue;
    const isAll = window.width === allowedBounds.width && window.height === allowedBounds.height;
    const usable = allowed ? countMarked(allowed, window) : window.width * window.height - area;
    if (isAll || usable >= 2 * area + 4096) return window;
  }
}

/** Grown to whole pixels of the coarsest level, and to at least a patch of them. */
function viewOf({ x, y, width, height }: Box, reduction: number, unit: number): View {
  const fit = (length: number) => unit * Math.max(SIDE, Math.ceil(length / unit));
  return { x, y, width: fit(width), height: fit(height), reduction };
}

function wantedPixels(arena: Arena, { hole }: Task, { context }: Region, view: View): BytePlane {
  const { reduction } = view;
  const [width, height] = [view.width / reduction, view.height / reduction];
  const bytes = arena.zeros(Uint8Array, width * height);
  const shift = Math.log2(reduction);
  for (let y = context.y; y < context.y + context.height; y++) {
    const row = ((y - view.y) >> shift) * width;
    const [start, left] = [y * hole.width + context.x, context.x - view.x];
    eachRun(hole.samples.subarray(start, start + context.width), MARKED, (from, end) =>
      bytes.fill(255, row + ((left + from) >> shift), row + ((left + end - 1) >> shift) + 1),
    );
  }
  return { width, height, bytes };
}

/** The pixels at 1 / `factor` of the size that touch the box. */
export function scaled(box: Box, factor: number): Box {
  const [x, y] = [Math.floor(box.x / factor), Math.floor(box.y / factor)];
  return {
    x,
    y,
    width: Math.ceil((box.x + box.width) / factor) - x,
    height: Math.ceil((box.y + box.height) / factor) - y,
  };
}

export function coarsestLevelFor(radius: number): number {
  return Math.max(0, Math.ceil(Math.log2(radius / COARSEST_RADIUS)));
}

/** From positions in the finest level to those in the photo. */
export function toPhoto({ x, y, reduction }: View): Matrix3 {
  return [reduction, 0, x, 0, reduction, y, 0, 0, 1];
}

/** Where the origin of a level of the photo lies in that level of the source. */
export function homeOf({ view, sourceView }: RegionPyramids, level: number): Point {
  const unit = view.reduction << level;
  return { x: Math.round((view.x - sourceView.x) / unit), y: Math.round((view.y - sourceView.y) / unit) };
}
