import { intersect, wholeOf, type Box, type Point } from '../../numeric/box';
import { wrap, type Wrap } from '../../numeric/edges';
import { healSources, type HealTask } from '../heal-task';
import { createMask, invertMask, maskBounds, type Mask } from '../../image/mask';
import { withMaps } from '../../image/picture';
import { hash } from '../../numeric/random';
import { crop, paste, type Raster } from '../../image/raster';
import { render } from '../../image/render';
import { createSourceMap, type Collage } from '../../image/source-map';
import { subtask, type Work } from '../../runtime/work';
import { blending } from './blending';
import { fillHole, type FillOptions } from './fill-hole';
import { evenLighting } from './lighting';
import { largestRadius } from './regions';
import { profilesOf, roll, rolledLines, unrollBox, unrollMap } from './roll';

/** A hole that is this many pixels from an edge has all the surroundings that it needs on its own side. */
const CLEAR = 32;
/** The fill is made again this many of the hole's radii to each side of a cut through it, and at least `CLEAR`. */
const BAND_RADII = 1.5;
/** The fraction of the progress that goes to the first fill, if there are more. */
const FIRST_FRACTION = 0.7;

/** Where a side is cut open, so that a picture whose edges join can be healed as a flat one. */
interface Cut {
  at: number;
  isInHole: boolean;
}

const AT_EDGE: Cut = { at: 0, isInHole: false };

export function isNearJoin({ bounds, photo }: HealTask, joined: Wrap): boolean {
  const { x, y, width, height } = bounds;
  return (
    (joined.x && Math.min(x, photo.width - x - width) < CLEAR) ||
    (joined.y && Math.min(y, photo.height - y - height) < CLEAR)
  );
}

/**
 * Heals a picture whose opposite edges join, one way or both. It is rolled until its edges miss the hole. A hole that runs right
 * around cannot be missed, so the band along each cut is filled again, rolled to the middle, and last their crossing.
 * Such a hole is filled by shifts alone.
 */
export async function healWrapped(task: HealTask, joined: Wrap, options: FillOptions, work: Work): Promise<Collage> {
  const { photo, hole, hidden, source } = task;
  const { width, height } = photo;
  const profiles = profilesOf(hole);
  const [across, down] = [joined.x ? cutOf(profiles.x) : AT_EDGE, joined.y ? cutOf(profiles.y) : AT_EDGE];
  const origin = { x: across.at, y: down.at };
  const map = createSourceMap(photo, []);
  const collage = { map, sources: healSources(task) };
  const allowed = source ? task.allowed : (task.allowed ?? invertMask(hole));

  /** Fills `part`, a mask that is already rolled to `to`, with `picture` around it. */
  async function fillRolled(picture: Raster, part: Mask, to: Point, pass: number, own: Work) {
    const bounds = maskBounds(part);
    if (!bounds) return undefined;
    const rolled = {
      photo: roll(picture, to),
      hole: part,
      bounds,
      source,
      hidden: hidden && roll(hidden, to),
      allowed: source ? allowed : allowed && roll(allowed, to),
    };
    const take = ({ map: from }: Pick<Collage, 'map'>) => {
      if (pass === 0) map.boxes = from.boxes.flatMap((box) => unrollBox(box, to, photo));
      unrollMap(from, to, map, work.checkpoint);
      return collage;
    };
    const preview: Work['preview'] = (draw) => own.preview(() => take(draw() as Collage));
    const filled = await fillHole(
      rolled,
      {
        ...options,
        seed: hash(options.seed, pass),
        lines: rolledLines(options.lines, to, photo),
        shiftsOnly: across.isInHole || down.isInHole,
      },
      { ...own, preview },
    );
    take(filled);
    return { ...filled, hidden: rolled.hidden };
  }

  const turns = [
    ...(across.isInHole ? [{ x: 1, y: 0 }] : []),
    ...(down.isInHole ? [{ x: 0, y: 1 }] : []),
    ...(across.isInHole && down.isInHole ? [{ x: 1, y: 1 }] : []),
  ];
  const lead = withMaps(photo, []);
  const rolledHole = roll(hole, origin);
  const first = (await fillRolled(lead, rolledHole, origin, 0, subtask(work, 0, turns.length ? FIRST_FRACTION : 1)))!;
  const halfBand = Math.max(CLEAR, Math.ceil(BAND_RADII * largestRadius(first.regions)));
  const band = { x: Math.min(halfBand, Math.ceil(width / 4)), y: Math.min(halfBand, Math.ceil(height / 4)) };

  for (const [k, turn] of turns.entries()) {
    const correctSeams = blending(task, first.regions, () => {}, joined);
    const soFar = await render({ map, sources: healSources({ ...task, photo: lead }), correctSeams }, work);
    const middle = { x: turn.x * (width >> 1), y: turn.y * (height >> 1) };
    const to = { x: origin.x - middle.x, y: origin.y - middle.y };
    const along = {
      ...wholeOf(photo),
      ...(turn.x && { x: middle.x - band.x, width: 2 * band.x }),
      ...(turn.y && { y: middle.y - band.y, height: 2 * band.y }),
    };
    const [from, end] = [k, k + 1].map((done) => FIRST_FRACTION + ((1 - FIRST_FRACTION) * done) / turns.length);
    await fillRolled(soFar, within(roll(hole, to), along), to, k + 1, subtask(work, from, end));
  }

  // The light is evened between the bands, and held where they begin, so that it cannot make a step at a cut.
  const [x, y] = [across.isInHole ? band.x : 0, down.isInHole ? band.y : 0];
  const inner = {
    hole: within(rolledHole, { x, y, width: width - 2 * x, height: height - 2 * y }),
    hidden: first.hidden,
  };
  const evenLight = (healed: Raster, checkpoint: () => void) => {
    const rolled = roll(healed, origin);
    for (const region of first.regions) evenLighting(rolled, inner, first.uncertainty, region, checkpoint);
    roll(rolled, { x: -origin.x, y: -origin.y }, healed);
  };
  return { ...collage, correctSeams: blending(task, first.regions, evenLight, joined) };
}

/** The cut with no hole on either side if there is one, and of those, the one with the least hole near it. */
function cutOf(counts: Float64Array): Cut {
  const side = counts.length;
  const near = sumAround(sumAround(counts));
  let best = { at: 0, isInHole: true, near: Infinity };
  for (let at = 0; at < side; at++) {
    const isInHole = counts[at] + counts[wrap(at - 1, side)] > 0;
    if (isInHole === best.isInHole ? near[at] < best.near : !isInHole) best = { at, isInHole, near: near[at] };
  }
  return best;
}

/** For each place on a ring, the sum over the half of the ring around it. */
function sumAround(values: Float64Array): Float64Array {
  const side = values.length;
  const radius = side >> 2;
  let sum = 0;
  for (let k = -radius - 1; k < radius; k++) sum += values[wrap(k, side)];
  return values.map((_, at) => (sum += values[wrap(at + radius, side)] - values[wrap(at - radius - 1, side)]));
}

function within(mask: Mask, box: Box): Mask {
  const part = createMask(mask);
  const inside = intersect(box, wholeOf(mask));
  if (inside) paste(part, crop(mask, inside), inside);
  return part;
}
