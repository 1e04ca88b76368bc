// No hand drops a copy to the pixel, and no shift fits all round a hole on a surface in perspective. So the best shift
// near the given one is searched for, and the copy is then bent to fit. Each is kept only if it clearly helps.
import { MAX_REPEATS } from '../../../image/copy-from';
import type { Mask } from '../../../image/mask';
import type { Raster } from '../../../image/raster';
import { centreOf, enclose, intersect, wholeOf, widen, type Box } from '../../../numeric/box';
import { compose, project, translation } from '../../../numeric/matrix3';
import { Bend } from '../bend';
import type { Placement } from '../placement';
import { improveBend, lookFurther, matchWindows, type Pass } from './fit';
import { RimMeter, WINDOW_REACH, windowsAlong, type Comparison, type RimWindow } from './rim';
import { View } from './view';

export interface SnapTask {
  photo: Raster;
  hole: Mask;
  bounds: Box;
  hidden?: Mask;
  /** What is copied, if not the photo. */
  source?: Raster;
}

/** A larger hole is looked at reduced. The other lengths here are in the reduced pixels. */
const MAX_VIEW_AREA = 400_000;
const SEARCH_RADIUS = 14;
const MIN_NODE_SPACING = 20;
const MIN_WINDOWS = 3;
/** What a shift by the whole radius adds to the mean cost, so that the nearest of equal fits wins. */
const DISTANCE_COST = 0.06;
/** From this cost on a window is unrelated, and no better for being nearly so. */
const UNRELATED = 0.6;
/** Chance alone lowers the mean cost by about this much over the root of the number of windows. */
const CHANCE_GAIN = 0.12;
/** Mean costs shrink where windows weigh less than this, so that faint grain moves nothing. */
const FAINT_WEIGHT = 0.4;
const STIFF = 5000;
const SUPPLE = 100;
const SUPPLE_PASSES = [[2], [2, 1], [2, 0]].map((levels) => ({ levels, maxSteps: MAX_REPEATS, stiffness: SUPPLE }));
const LEAPS = 2;
const LEAP_GAIN = 0.995;
/** A pass takes at most this many steps, and ends when one moves less than so many pixels. */
const ITERATIONS = 4;
const SETTLED = 0.15;

export function snap(task: SnapTask, given: Placement, checkpoint: () => void): Placement {
  const { photo, hole, bounds, hidden, source = photo } = task;
  const unit = Math.ceil(Math.sqrt((bounds.width * bounds.height) / MAX_VIEW_AREA));
  const around = widen(bounds, (WINDOW_REACH + 4) * unit, photo);
  const sourceBox = intersect(sourceBoxOf(around, given, 2 * SEARCH_RADIUS * unit), wholeOf(source));
  if (!sourceBox) return given;
  const target = new View(photo, [hole, hidden], around, unit, checkpoint);
  const meter = new RimMeter(
    target,
    new View(source, source === photo ? [hole, hidden] : [], sourceBox, unit, checkpoint),
  );
  const windows = windowsAlong(target);

  // With no shift at all, everything would fit.
  const middle = centreOf(bounds);
  const to = project(given.transform, middle.x, middle.y);
  const distance = source === photo ? Math.hypot(to.x - middle.x, to.y - middle.y) / unit : Infinity;
  const radius = given.hole ? Math.min(SEARCH_RADIUS, 0.4 * distance) : SEARCH_RADIUS;
  const shifted = searchShift(meter, windows, given, radius, unit, checkpoint);

  const bent = { ...shifted, bend: new Bend(around, MIN_NODE_SPACING * unit) };
  const { offsets } = bent.bend;
  const matchAt = (levels: number[], placement: Placement, maxSteps?: number) =>
    levels.flatMap((level) => matchWindows(meter, windows, placement, level, maxSteps));
  const costOf = (placement: Placement) => meanCost(matchAt([2, 0], placement));
  const run = (passes: Pass[]) => {
    for (const { levels, maxSteps, stiffness } of passes) {
      for (let i = 0; i < ITERATIONS; i++) {
        checkpoint();
        if (improveBend(bent, matchAt(levels, bent, maxSteps), stiffness, unit) < SETTLED) break;
      }
    }
    return costOf(bent);
  };
  const mostSteps = Math.max(1, ...matchAt([0], bent).map(({ steps }) => steps));
  let cost = run([...growingPasses(mostSteps), ...SUPPLE_PASSES]);
  // The far side may be out by more than any gradient reaches.
  for (let i = 0; i < LEAPS; i++) {
    const before = offsets.slice();
    const matches = matchAt([2], bent).map((match) => (checkpoint(), lookFurther(meter, match, 2)));
    const isFar = improveBend(bent, matches, SUPPLE, unit) > 2;
    const after = isFar ? run(SUPPLE_PASSES) : Infinity;
    if (after > LEAP_GAIN * cost) {
      offsets.set(before);
      break;
    }
    cost = after;
  }
  return isClearGain(costOf(shifted), cost, windows) ? bent : shifted;
}

function sourceBoxOf({ x, y, width, height }: Box, { transform }: Placement, margin: number): Box {
  const corners = [x, x + width].flatMap((u) => [y, y + height].map((v) => project(transform, u, v)));
  const side = 2 * margin + 1;
  return corners
    .map((at) => ({ x: Math.floor(at.x) - margin, y: Math.floor(at.y) - margin, width: side, height: side }))
    .reduce(enclose);
}

/** Where the fit is good already, a smaller gain is beyond chance. */
function isClearGain(before: number, after: number, { length }: RimWindow[]): boolean {
  return after < before - 0.002 - Math.min(0.3 * before, CHANCE_GAIN / Math.sqrt(length));
}

function meanCost(comparisons: (Comparison | undefined)[]): number {
  let [sum, weights, count] = [0, 0, 0];
  for (const one of comparisons) {
    if (!one) continue;
    sum += one.weight * Math.min(1, one.cost / UNRELATED);
    weights += one.weight;
    count += one.share;
  }
  return count < MIN_WINDOWS ? Infinity : sum / (weights + FAINT_WEIGHT * count);
}

/** Tries every second shift on a blurred level, and then those around the best on the sharpest. */
function searchShift(
  meter: RimMeter,
  windows: RimWindow[],
  given: Placement,
  radius: number,
  unit: number,
  checkpoint: () => void,
): Placement {
  const shiftedBy = (x: number, y: number) => compose(translation(unit * x, unit * y), given.transform);
  const costOf = (x: number, y: number, level: number, some = windows) => {
    const m = meter.betweenViews(shiftedBy(x, y));
    const cost = meanCost([2, level].flatMap((one) => some.map((window) => meter.compare(window, m, one))));
    return cost + (DISTANCE_COST * (x * x + y * y)) / SEARCH_RADIUS ** 2;
  };
  const bestAround = (start: { x: number; y: number }, reach: number, stride: number, some: RimWindow[]) => {
    let best = { ...start, cost: Infinity };
    for (let y = start.y - reach; y <= start.y + reach; y += stride) {
      checkpoint();
      for (let x = start.x - reach; x <= start.x + reach; x += stride) {
        const cost = Math.hypot(x, y) <= radius ? costOf(x, y, stride - 1, some) : Infinity;
        if (cost < best.cost) best = { x, y, cost };
      }
    }
    return best;
  };
  const few = windows.filter((_, k) => k % Math.ceil(windows.length / 70) === 0);
  const best = bestAround(bestAround({ x: 0, y: 0 }, SEARCH_RADIUS, 2, few), 1, 1, windows);
  return isClearGain(costOf(0, 0, 0), best.cost, windows) ? { ...given, transform: shiftedBy(best.x, best.y) } : given;
}

/** An error grows with each step over the hole, so windows join in the order of their steps. */
function growingPasses(mostSteps: number): Pass[] {
  const passes = [
    [2, 1],
    [2, 0],
  ].map((levels) => ({ levels, maxSteps: 1, stiffness: STIFF }));
  for (let maxSteps = 2; maxSteps < 2 * mostSteps && maxSteps <= MAX_REPEATS; maxSteps *= 2)
    passes.push({ levels: [2, 1], maxSteps, stiffness: STIFF });
  return passes;
}
