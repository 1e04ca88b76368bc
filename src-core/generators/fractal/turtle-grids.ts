import { MAX_RESULT_SIDE } from '../../image/limits';
import { InputError } from '../../runtime/errors';
import { placeOf } from './address';
import type { LSystem } from './description';
import { levelWeights, type ToneGrid } from './tone-grid';
import { formatCount, MAX_TREE_DEPTH } from './limits';
import { walksOf, type Walk } from './turtle';
import { checkTrace, checkVisits, MAX_COORDINATE, trace, type Viewport } from './turtle-trace';

const DEFAULT_BUDGET = { side: 512, visits: 2_000_000 };

/** Full shading lowers the tone at the start of a path by this fraction. */
const FADE = 0.8;

/** Draws an L-system with a base, whose cells have addresses and shading as an automaton's do. */
export function addressedGrid(
  system: LSystem,
  base: number,
  { zoom, treeDepth, shading }: { zoom: number[]; treeDepth: number; shading: number },
  checkpoint: () => void,
): ToneGrid {
  if (base ** (zoom.length + treeDepth) > MAX_COORDINATE) {
    throw new InputError(
      'An L-system zooms to a limit of 2^50 cells a side. Zoom out: only the other kinds zoom without end.',
    );
  }
  const walkOf = walksOf(system, checkpoint);
  if (zoom.length === 0) checkVisits(walkOf(treeDepth).visits);
  const [x, y] = (['column', 'row'] as const).map((axis) =>
    zoom.reduce((place, digit) => place * base + placeOf(base, digit)[axis], 0),
  );
  const levels = levelWeights(treeDepth, shading).flatMap((weight, level) => {
    const side = base ** level;
    return weight === 0
      ? []
      : { weight, walk: walkOf(zoom.length + level), viewport: { x: x * side, y: y * side, side } };
  });
  // The deepest is the likeliest to be refused.
  for (const { walk, viewport } of levels.toReversed()) checkTrace(walk, viewport, checkpoint);
  const layers = levels.map(({ weight, walk, viewport }) => {
    const colours = new Uint8Array(viewport.side ** 2);
    trace(walk, viewport, (cell, colour) => (colours[cell] = Math.max(colours[cell], colour)), checkpoint);
    return { weight, side: viewport.side, colours };
  });

  const tones = new Float32Array(base ** treeDepth);
  function row(y: number): Float32Array {
    tones.fill(0);
    for (const { weight, side, colours } of layers) {
      const scale = tones.length / side;
      for (let cell = Math.floor(y / scale) * side, x = 0; x < tones.length; cell++) {
        const gain = Math.fround(weight * colours[cell]);
        for (const end = x + scale; x < end; x++) tones[x] += gain;
      }
    }
    return tones;
  }
  return { side: tones.length, row };
}

/** An L-system without a base, in the middle of a square that holds it all. Shading follows the turtle's path. */
export function fittedGrid(
  system: LSystem,
  { treeDepth, shading, margin }: { treeDepth: number; shading: number; margin: number },
  checkSide: (side: number) => void,
  checkpoint: () => void,
): ToneGrid {
  const walk = walksOf(system, checkpoint)(treeDepth);
  checkVisits(walk.visits);
  if (!(extentOf(walk) <= MAX_RESULT_SIDE)) {
    throw new InputError(
      `At depth ${treeDepth}, this L-system runs over the limit of ${formatCount(MAX_RESULT_SIDE)} cells a side. Lower the depth.`,
    );
  }
  const viewport = viewportAround(walk, margin);
  const { side } = viewport;
  checkSide(side);
  checkTrace(walk, viewport, checkpoint);
  const tones = new Float32Array(side * side);
  const paint = (cell: number, colour: number, walked: number) => {
    const ahead = walk.farthest > 0 ? 1 - walked / walk.farthest : 0;
    tones[cell] = Math.max(tones[cell], colour * (1 - shading * FADE * ahead));
  };
  trace(walk, viewport, paint, checkpoint);
  return { side, row: (y) => tones.subarray(y * side, (y + 1) * side) };
}

/** The last generation that is still quick to draw, and small enough for its cells to show. */
export function defaultGeneration(system: LSystem, checkpoint: () => void): number {
  const walkOf = walksOf(system, checkpoint);
  const fits = (walk: Walk) => extentOf(walk) <= DEFAULT_BUDGET.side && walk.visits <= DEFAULT_BUDGET.visits;
  let generation = 0;
  while (generation < MAX_TREE_DEPTH && fits(walkOf(generation + 1))) generation++;
  return generation;
}

function extentOf({ left, right, bottom, top }: Walk): number {
  return 1 + Math.max(0, right - left, top - bottom);
}

function viewportAround(walk: Walk, margin: number): Viewport {
  const side = extentOf(walk) + 2 * Math.ceil(margin * extentOf(walk));
  const corner = (low: number, high: number) => Math.floor((low + high + 1 - side) / 2);
  return { x: corner(walk.left, walk.right), y: corner(walk.bottom, walk.top), side };
}
