// Bends a copy until the edges that cross the hole's rim meet their like: Gauss-Newton steps on a spline, which is held
// smooth by its bending energy.
import { MAX_REPEATS } from '../../../image/copy-from';
import type { Point } from '../../../numeric/box';
import { solveLinear } from '../../../numeric/linear';
import { compose, project, translation, type Matrix3 } from '../../../numeric/matrix3';
import type { Bend } from '../bend';
import { needsAnotherStep, stepFrom, stepsNear, type Placement } from '../placement';
import type { Comparison, RimMeter, RimWindow } from './rim';

/** A window of this cost counts half, as it may show something that the source lacks. */
const OUTLIER_COST = 0.35;
/** The weights of the spline's slope, and of its distance from where it began. */
const STRETCH = 0.02;
const ANCHOR = 2e-4;
/** Keeps a step from sliding along an edge, as a fraction of the window's pull across it. */
const DAMPING = 0.05;
/** With less of its source known, a window is compared a step further on. */
const MIN_SHARE = 0.4;

/** How far a window looks for a better fit, in what steps, and what the whole way adds to its cost. */
const REACH = 16;
const REACH_STRIDE = 4;
const MIN_FAR_WEIGHT = 0.4;
const REACH_COST = 0.12;

export interface Pass {
  /** Indices of `BLURS`. A blurred level sees a rail behind a net, and a sharp one places it. */
  levels: number[];
  /** Windows that take more steps to leave the hole are left out. */
  maxSteps: number;
  /** The weight of the bending energy. */
  stiffness: number;
}

interface Match extends Comparison {
  window: RimWindow;
  steps: number;
  /** From the window's view to the source's. */
  transform: Matrix3;
}

/** Compares each window with the source of the fill beside it. */
export function matchWindows(
  meter: RimMeter,
  windows: RimWindow[],
  placement: Placement,
  level: number,
  maxSteps = MAX_REPEATS,
): Match[] {
  return windows.flatMap((window) => {
    const pieceOf = stepsNear(placement, window.centre);
    for (let steps = 1; steps <= (placement.hole ? maxSteps : 1); steps++) {
      const { transform } = pieceOf(steps);
      const to = project(transform, window.rim.x, window.rim.y);
      if (needsAnotherStep(placement, to)) continue;
      const inViews = meter.betweenViews(transform);
      const comparison = meter.compare(window, inViews, level);
      if (comparison && comparison.share >= MIN_SHARE) return [{ ...comparison, window, steps, transform: inViews }];
      if (!needsAnotherStep(placement, project(transform, window.centre.x, window.centre.y))) break;
    }
    return [];
  });
}

/** A window that fits badly is tried further off than its gradients can tell, and then pulls towards where it fits. */
export function lookFurther(meter: RimMeter, match: Match, level: number): Match {
  if (match.cost < OUTLIER_COST || match.weight < MIN_FAR_WEIGHT) return match;
  let [best, least] = [match, Math.min(OUTLIER_COST, match.cost / 2)];
  for (let y = -REACH; y <= REACH; y += REACH_STRIDE) {
    for (let x = -REACH; x <= REACH; x += REACH_STRIDE) {
      const there = meter.compare(match.window, compose(match.transform, translation(x, y)), level);
      const cost = there && there.share >= MIN_SHARE ? there.cost + (REACH_COST * Math.hypot(x, y)) / REACH : Infinity;
      if (!there || cost >= least) continue;
      const [xx, xy, yy, pullX, pullY] = there.equations;
      best = { ...match, ...there, equations: [xx, xy, yy, pullX + xx * x + xy * y, pullY + xy * x + yy * y] };
      least = cost;
    }
  }
  return best;
}

/** Takes one step, and gives the furthest that a node has moved, in the views' pixels, which are `unit` wide. */
export function improveBend(placement: Placement & { bend: Bend }, matches: Match[], stiffness: number, unit: number) {
  const { bend } = placement;
  const size = bend.offsets.length;
  const matrix = smoothness(bend, stiffness / (bend.spacing / unit) ** 2);
  const step = new Float64Array(size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) step[i] -= (matrix[i * size + j] * bend.offsets[j]) / unit;
  for (const { window, steps, cost, weight, equations } of matches) {
    const [xx, xy, yy, x, y] = equations.map((value) => (weight * value) / (1 + (cost / OUTLIER_COST) ** 2));
    const damping = DAMPING * (xx + yy);
    const [nodes, weights] = influences(placement, window.centre, steps);
    for (let a = 0; a < nodes.length; a++) {
      const i = 2 * nodes[a];
      step[i] += weights[a] * x;
      step[i + 1] += weights[a] * y;
      for (let b = 0; b < nodes.length; b++) {
        const [at, both] = [i * size + 2 * nodes[b], weights[a] * weights[b]];
        matrix[at] += both * (xx + damping);
        matrix[at + 1] += both * xy;
        matrix[at + size] += both * xy;
        matrix[at + size + 1] += both * (yy + damping);
      }
    }
  }
  solveLinear(matrix, [step]);
  step.forEach((change, i) => (bend.offsets[i] += unit * change));
  return Math.max(...step.map(Math.abs));
}

/** The nodes that move a point's source, and by how much. Each step adds its own, taken as if the steps were shifts. */
function influences(placement: Placement & { bend: Bend }, start: Point, steps: number): [number[], number[]] {
  const weights = new Map<number, number>();
  for (let k = 0, at = start; k < steps; k++, at = stepFrom(placement, at))
    placement.bend.eachNode(at, (node, weight) => weights.set(node, (weights.get(node) ?? 0) + weight));
  return [[...weights.keys()], [...weights.values()]];
}

/** The quadratic form of the spline's energy. */
function smoothness({ columns, rows, offsets: { length: size } }: Bend, bending: number): Float64Array {
  const matrix = new Float64Array(size * size);
  const add = (weight: number, nodes: number[], factors: number[]) => {
    for (let a = 0; a < nodes.length; a++) {
      for (let b = 0; b < nodes.length; b++) {
        const at = 2 * (nodes[a] * size + nodes[b]);
        matrix[at] += weight * factors[a] * factors[b];
        matrix[at + size + 1] += weight * factors[a] * factors[b];
      }
    }
  };
  for (let row = 0, n = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, n++) {
      add(ANCHOR, [n], [1]);
      if (column > 0) add(STRETCH, [n - 1, n], [1, -1]);
      if (row > 0) add(STRETCH, [n - columns, n], [1, -1]);
      if (column > 1) add(bending, [n - 2, n - 1, n], [1, -2, 1]);
      if (row > 1) add(bending, [n - 2 * columns, n - columns, n], [1, -2, 1]);
      if (column > 0 && row > 0) add(2 * bending, [n - columns - 1, n - columns, n - 1, n], [1, -1, -1, 1]);
    }
  }
  return matrix;
}
