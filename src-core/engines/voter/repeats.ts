import { widen, type Box, type Point } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { Random } from '../../numeric/random';
import { squaredDistance, isKnown } from './pixels';

const SEARCH_RADIUS = 32;
const PROBES = 512;
/** At a repeat, pixels differ by less than this fraction of what adjacent pixels differ by. */
const MAX_RELATIVE_ERROR = 0.2;
/** In pixels. One offset must be this long, as any smooth or streaked texture matches itself over shorter ones. */
const MIN_REPEAT_LENGTH = 4;
const ADJACENT = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: 1, y: 1 },
  { x: 1, y: -1 },
];

/** A known pixel, with its mean difference from those adjacent. */
interface Probe extends Point {
  contrast: number;
}

/**
 * The offsets, one of each opposite pair, at which the good data around a hole repeats itself: along stripes, and from
 * one period to the next. Most photos have none.
 */
export function findRepeats(task: HealTask, hole: Box): Point[] {
  const probes = placeProbes(task, widen(hole, SEARCH_RADIUS, task.photo));
  const contrast = probes.reduce((sum, probe) => sum + probe.contrast, 0);
  const squares = probes.reduce((sum, probe) => sum + probe.contrast ** 2, 0);
  // A few specks on a flat ground would seem to repeat at any offset that happens to miss them. So the effective number
  // of probes with contrast, (Σc)² / Σc², must exceed 16.
  if (!(contrast ** 2 > 16 * squares)) return [];
  const repeats: Point[] = [];
  for (let y = 0; y <= SEARCH_RADIUS; y++) {
    for (let x = y === 0 ? 1 : -SEARCH_RADIUS; x <= SEARCH_RADIUS; x++) {
      if (repeatsAt(task, probes, contrast, x, y)) repeats.push({ x, y });
    }
  }
  return repeats.some(({ x, y }) => Math.hypot(x, y) >= MIN_REPEAT_LENGTH) ? repeats : [];
}

function placeProbes(task: HealTask, box: Box): Probe[] {
  const random = new Random(0);
  const probes: Probe[] = [];
  for (let tries = 0; tries < 32 * PROBES && probes.length < PROBES; tries++) {
    const [x, y] = [box.x + random.below(box.width), box.y + random.below(box.height)];
    if (!isKnown(task, x, y)) continue;
    const near = ADJACENT.map((step) => differenceAt(task, { x, y }, step.x, step.y)).filter((value) => value >= 0);
    if (near.length > 0) probes.push({ x, y, contrast: near.reduce((a, b) => a + b) / near.length });
  }
  return probes;
}

function repeatsAt(task: HealTask, probes: Probe[], wholeContrast: number, x: number, y: number): boolean {
  let mismatch = 0;
  let contrast = 0;
  for (const probe of probes) {
    const value = differenceAt(task, probe, x, y);
    if (value < 0) continue;
    mismatch += value;
    contrast += probe.contrast;
    // Nearly every offset can be rejected after a few probes.
    if (mismatch > MAX_RELATIVE_ERROR * (2 * contrast + wholeContrast / 8)) return false;
  }
  return contrast > wholeContrast / 2 && mismatch < MAX_RELATIVE_ERROR * contrast;
}

/** How a known pixel differs from the one at an offset, or else at the opposite offset; -1 if neither is known. */
function differenceAt(task: HealTask, from: Point, x: number, y: number): number {
  const sign = isKnown(task, from.x + x, from.y + y) ? 1 : isKnown(task, from.x - x, from.y - y) ? -1 : 0;
  if (sign === 0) return -1;
  const { photo } = task;
  const at = from.y * photo.width + from.x;
  return squaredDistance(photo, at, photo, at + sign * (y * photo.width + x));
}
