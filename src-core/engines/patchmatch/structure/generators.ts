// A generator is a homography that moves the surroundings of a hole one period on, or a little way along their lines.
// On a plane in perspective that is all a repeat can be, so no vanishing points are needed.
import { intersect, wholeOf, widen, type Point } from '../../../numeric/box';
import { invert, jacobianAt, project, translation, type Matrix3 } from '../../../numeric/matrix3';
import { Aligner, POLISH, type Aligned } from './align';
import type { Analysis } from './analysis';
import type { Cell } from './cells';
import { distanceBetween } from './edges';
import { repeatingShifts, sineBetween, WINDOW } from './self-similarity';

export interface Generator extends Aligned {
  /** The index of the level that it was aligned at. */
  level: number;
}

/** Gives a cell's aligner at each level. */
export type Aligners = (level: number) => Aligner;

interface Start {
  level: number;
  centre: Point;
  shift: Point;
  score: number;
}

/** Samples lie within this fraction of the hole's radius, but within these many pixels of their level. */
const BAND = 0.9;
const MIN_BAND = 12;
const MAX_BAND = 60;
const SAMPLES = 1800;
const MIN_FIT = 0.52;
const MAX_GENERATORS = 3;

export function alignersOf(levels: Analysis[], cell: Cell, radius: number): Aligners {
  const aligners: Aligner[] = [];
  const create = (analysis: Analysis) => {
    const { scale, features } = analysis;
    const band = Math.max(MIN_BAND, Math.min(MAX_BAND, (BAND * radius) / scale));
    const box = widen(analysis.fromFinest(cell.box), Math.ceil(band), features);
    const isNear = (x: number, y: number) =>
      cell.distanceAt(scale * (x + features.x), scale * (y + features.y)) <= band * scale;
    return new Aligner(analysis, box, SAMPLES, isNear);
  };
  return (level) => (aligners[level] ??= create(levels[level]));
}

/** The best generators in different directions. Each begins as a shift that suits one sector, of which `tries` are tried. */
export function findGenerators(
  levels: Analysis[],
  aligners: Aligners,
  cell: Cell,
  radius: number,
  tries: number,
): Generator[] {
  const found: Generator[] = [];
  for (const start of startsOf(levels, cell)) {
    if (found.some(({ transform }) => explains(transform, start, levels[start.level].scale))) continue;
    if (tries-- === 0) break;
    const generator = grow(start, aligners, cell);
    if (generator && isMild(generator.transform, cell.centre)) found.push(generator);
  }
  // A long step is worth a slightly worse fit, as its errors add up over fewer steps.
  const worth = ({ transform, fit }: Generator) => fit + 0.1 * Math.min(1, stepLength(transform, cell.centre) / radius);
  const chosen: Generator[] = [];
  for (const generator of found.sort((a, b) => worth(b) - worth(a))) {
    const step = stepAt(generator.transform, cell.centre);
    // A slide along an edge and a period in the same direction are two things.
    const differs = (other: Point) =>
      sineBetween(step, other) > 0.15 ||
      Math.abs(Math.log2(Math.hypot(step.x, step.y) / Math.hypot(other.x, other.y))) > 1.7;
    if (chosen.every(({ transform }) => differs(stepAt(transform, cell.centre)))) chosen.push(generator);
  }
  return chosen.slice(0, MAX_GENERATORS);
}

function startsOf(levels: Analysis[], { sectors }: Cell): Start[] {
  const starts = levels.flatMap((analysis, level) =>
    sectors.flatMap((centre) => {
      const side = WINDOW * analysis.scale;
      const box = analysis.fromFinest({ x: centre.x - side / 2, y: centre.y - side / 2, width: side, height: side });
      const window = intersect(box, wholeOf(analysis.features));
      return (window ? repeatingShifts(analysis, window) : []).map(({ score, ...shift }) => ({
        level,
        centre,
        shift,
        score,
      }));
    }),
  );
  return starts.sort((a, b) => b.score - a.score);
}

function explains(transform: Matrix3, { centre, shift }: Start, scale: number): boolean {
  return [transform, invert(transform)].some((matrix) => distanceBetween(stepAt(matrix, centre), shift) < 1.5 * scale);
}

/** Aligns on an ever wider part of the surroundings, so that each step starts near its answer. */
function grow({ level, centre, shift }: Start, aligners: Aligners, cell: Cell): Generator | undefined {
  const aligner = aligners(level);
  const radii = [0.7 * WINDOW, 0.7 * WINDOW];
  while (radii.at(-1)! < Math.max(aligner.box.width, aligner.box.height)) radii.push(1.35 * radii.at(-1)!);
  const wide = aligner.refine(translation(shift.x, shift.y), centre, radii, MIN_FIT - 0.06);
  if (wide.fit < MIN_FIT - 0.06) return undefined;
  const aligned = aligners(level).refine(wide.transform, cell.centre, POLISH);
  const hasCollapsed = stepLength(aligned.transform, centre) < 0.6 * Math.hypot(shift.x, shift.y);
  return aligned.fit > MIN_FIT && !hasCollapsed ? { ...aligned, level } : undefined;
}

export function stepAt(transform: Matrix3, { x, y }: Point): Point {
  const to = project(transform, x, y);
  return { x: to.x - x, y: to.y - y };
}

export function stepLength(transform: Matrix3, at: Point): number {
  return distanceBetween(project(transform, at.x, at.y), at);
}

/** Whether a transform scales by less than two, either way and in every direction. */
export function isMild(transform: Matrix3, { x, y }: Point): boolean {
  const { across, down } = jacobianAt(transform, x, y);
  const area = across.x * down.y - across.y * down.x;
  return area > 0.3 && [across, down].every((step) => Math.abs(Math.log2(Math.hypot(step.x, step.y))) < 1);
}
