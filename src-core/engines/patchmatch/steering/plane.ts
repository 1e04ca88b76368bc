// Heals a surface that recedes: the hole's surroundings are rectified and healed, and each shift found there is carried
// back to the photo as a homography. The photo is resampled once only, as the rectified view just serves the search.
import { createMask, MARKED, maskBounds, type Mask } from '../../../image/mask';
import { createRaster } from '../../../image/raster';
import { IN_PLACE } from '../../../image/source-map';
import { WarpSampler } from '../../../image/warp';
import type { Box, Point, Size } from '../../../numeric/box';
import {
  compose,
  invert,
  jacobianAt,
  MATRIX_LENGTH,
  project,
  scaling,
  translation,
  unitSquareTo,
  type Matrix3,
} from '../../../numeric/matrix3';
import { InputError } from '../../../runtime/errors';
import { subtask, type Work } from '../../../runtime/work';
import type { HealTask } from '../../heal-task';
import { fillHole, type Filled, type FillOptions } from '../fill-hole';
import type { Region } from '../regions';
import { eachHolePixel, WarpWriter } from './warp-writer';

/** The rectified view reaches this many pixels past the hole, and so many times its radius more. */
const MARGIN = 60;
const MARGIN_RADII = 2.5;
/** Sources are within this factor of the scale at the hole's middle, as further ones would be blurred or aliased. */
const MAX_SCALE = 2.5;
/** A view of more pixels is made at a smaller scale. */
const MAX_VIEW_AREA = 2 ** 22;

/** `corners` are those of a rectangle on the surface. Parts of the hole beyond its horizon are filled as usual. */
export async function fillOnPlane(task: HealTask, corners: Point[], options: FillOptions, work: Work): Promise<Filled> {
  const toPhoto = unitSquareTo(corners);
  if (!toPhoto)
    throw new InputError('The corners of the plane cross, or lie on one line. Give them in order around a rectangle.');
  const filled = await fillHole(task, { ...options, quality: 'draft', shiftsOnly: true }, subtask(work, 0, 0.2));
  const { regions, map, uncertainty } = filled;
  for (const [k, region] of regions.entries()) {
    const view = viewAround(region, toPhoto);
    const flat = view && rectified(task, region, view, work.checkpoint);
    if (!flat) continue;
    const fromPhoto = invert(view.toPhoto);
    const lines = options.lines?.map((line) => line.map(({ x, y }) => project(fromPhoto, x, y)));
    const part = subtask(work, 0.2 + (0.8 * k) / regions.length, 0.2 + (0.8 * (k + 1)) / regions.length);
    const healed = await fillHole(flat, { ...options, lines }, { ...part, preview: () => {} });
    const writer = new WarpWriter(task, map, region.box);
    const sourceAt = sourcesOf(healed, view.toPhoto, writer);
    eachHolePixel(task, region.box, work.checkpoint, (x, y) => {
      const at = project(fromPhoto, x + 0.5, y + 0.5);
      const source = sourceAt(Math.floor(at.x), Math.floor(at.y));
      if (source && writer.write(x, y, source.transform, source.label)) {
        uncertainty[y * map.width + x] = healed.uncertainty[Math.floor(at.y) * view.width + Math.floor(at.x)];
      }
    });
    filled.findings.lines.push(
      ...healed.findings.lines.map((line) => line.map(({ x, y }) => project(view.toPhoto, x, y))),
    );
  }
  return filled;
}

interface FlatView extends Size {
  /** Its denominator is 1 at the hole's middle. */
  toPhoto: Matrix3;
}

/** A view with the photo's own scale at the hole's middle, or none if the hole lies too near the horizon. */
function viewAround({ context, radius }: Region, squareToPhoto: Matrix3): FlatView | undefined {
  const middle = project(invert(squareToPhoto), context.x + context.width / 2, context.y + context.height / 2);
  const denominator = squareToPhoto[6] * middle.x + squareToPhoto[7] * middle.y + squareToPhoto[8];
  if (!(denominator > 0)) return undefined;
  const { across, down } = jacobianAt(squareToPhoto, middle.x, middle.y);
  const unit = scaling(1 / Math.hypot(across.x, across.y), 1 / Math.hypot(down.x, down.y));
  const centred = compose(
    squareToPhoto.map((value) => value / denominator),
    translation(middle.x, middle.y),
    unit,
  );
  const back = invert(centred);
  const corners = cornersOf(context).map(({ x, y }) => project(back, x, y));
  if (!corners.every(({ x, y }) => isInScale(centred, x, y))) return undefined;
  const margin = MARGIN + MARGIN_RADII * radius;
  const [left, top] = (['x', 'y'] as const).map((axis) => Math.min(...corners.map((corner) => corner[axis])) - margin);
  const [right, bottom] = (['x', 'y'] as const).map(
    (axis) => Math.max(...corners.map((corner) => corner[axis])) + margin,
  );
  const reduction = Math.max(1, Math.sqrt(((right - left) * (bottom - top)) / MAX_VIEW_AREA));
  return {
    width: Math.ceil((right - left) / reduction),
    height: Math.ceil((bottom - top) / reduction),
    toPhoto: compose(centred, translation(left, top), scaling(reduction)),
  };
}

function cornersOf({ x, y, width, height }: Box): Point[] {
  return [x, x + width].flatMap((u) => [y, y + height].map((v) => ({ x: u, y: v })));
}

function isInScale(m: Matrix3, x: number, y: number): boolean {
  const w = m[6] * x + m[7] * y + m[8];
  return w < MAX_SCALE && w > 1 / MAX_SCALE;
}

/** The task as the view shows it. Other regions' holes, and what is off the photo, are hidden. */
function rectified(
  { photo, hole, hidden, allowed }: HealTask,
  { context }: Region,
  view: FlatView,
  checkpoint: () => void,
): HealTask | undefined {
  const flat = {
    photo: createRaster(view, photo),
    hole: createMask(view),
    hidden: createMask(view),
    allowed: createMask(view),
  };
  const sampler = new WarpSampler(photo);
  const transforms = Float64Array.from(view.toPhoto);
  /** Whether the mask marks any of the 4x4 pixels that the filter reads. */
  const touches = (mask: Mask | undefined, at: number) => {
    for (let k = 0; mask && k < 16; k++) if (mask.samples[at + (k >> 2) * photo.width + (k & 3)]) return true;
    return false;
  };
  for (let y = 0, i = 0; y < view.height; y++) {
    checkpoint();
    for (let x = 0; x < view.width; x++, i++) {
      const to = project(transforms, x + 0.5, y + 0.5);
      const left = Math.floor(to.x - 1.5);
      const top = Math.floor(to.y - 1.5);
      const isOwn =
        left > context.x - 5 &&
        top > context.y - 5 &&
        left <= context.x + context.width &&
        top <= context.y + context.height;
      const isInside = left >= 0 && top >= 0 && left + 4 <= photo.width && top + 4 <= photo.height;
      const corner = top * photo.width + left;
      if (!isInScale(view.toPhoto, x, y)) flat.hidden.samples[i] = MARKED;
      else if (!isInside || touches(hole, corner)) (isOwn ? flat.hole : flat.hidden).samples[i] = MARKED;
      else if (touches(hidden, corner)) flat.hidden.samples[i] = MARKED;
      else {
        sampler.read(transforms, 0, x, y, flat.photo.samples, i * photo.channels);
        flat.allowed.samples[i] = allowed ? allowed.samples[Math.floor(to.y) * photo.width + Math.floor(to.x)] : MARKED;
      }
    }
  }
  const bounds = maskBounds(flat.hole);
  return bounds && flat.allowed.samples.includes(MARKED) ? { ...flat, bounds } : undefined;
}

/** Gives a function from a pixel of the healed view to its transform in the photo. Equal shifts get one label. */
function sourcesOf({ map }: Filled, toPhoto: Matrix3, writer: WarpWriter) {
  const fromPhoto = invert(toPhoto);
  const known = new Map<number, { transform: Matrix3; label: number }>();
  const sourceFor = (key: number, patch: number, flat: () => Matrix3) => {
    if (!known.has(key)) {
      const transform = compose(toPhoto, flat(), fromPhoto);
      known.set(key, { transform, label: writer.add(transform, patch) });
    }
    return known.get(key)!;
  };
  return (x: number, y: number) => {
    const at = y * map.width + x;
    if (x < 0 || x >= map.width || (map.input[at] ?? IN_PLACE) === IN_PLACE) return undefined;
    for (const [k, { box, labels, transforms, patches }] of (map.warps?.fields ?? []).entries()) {
      const label = x >= box.x && x < box.x + box.width ? labels[(y - box.y) * box.width + x - box.x] : 0;
      if (label)
        return sourceFor(-(2 ** 16 * k + label), patches[label], () => [
          ...transforms.subarray(MATRIX_LENGTH * label, MATRIX_LENGTH * (label + 1)),
        ]);
    }
    const dx = (map.position[at] % map.width) - x;
    const dy = Math.floor(map.position[at] / map.width) - y;
    return sourceFor((dy + map.height) * 2 * map.width + dx + map.width, known.size, () => translation(dx, dy));
  };
}
