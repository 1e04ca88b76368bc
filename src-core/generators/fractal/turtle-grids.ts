import { MAX_RESULT_SIDE } from '../../image/limits';
import { InputError } from '../../runtime/errors';
import { placeOf } from './address';
import type { LSystem } from './description';
import { depthWeights, type Grid } from './grid';
import { inFigures, MAX_DEPTH } from './limits';
import { walksOf, type Walk } from './turtle';
import { checkTrace, checkVisits, MAX_REACH, trace, type Frame } from './turtle-trace';

const USUAL = { side: 512, visits: 2_000_000 };

/** How far down the ramp full shading takes the start of a path, as a share of its colour. */
const FADE = 0.8;

/** An L-system with a base, which has addresses and shades as an automaton does. */
export function framedGrid(
  system: LSystem,
  base: number,
  { zoom, depth, shading }: { zoom: number[]; depth: number; shading: number },
  checkpoint: () => void,
): Grid {
  if (base ** (zoom.length + depth) > MAX_REACH) {
    throw new InputError(
      'An L-system zooms to a limit of 2^50 cells a side. Zoom out: only the other kinds zoom without end.',
    );
  }
  const walkOf = walksOf(system, checkpoint);
  if (zoom.length === 0) checkVisits(walkOf(depth).visits);
  const [x, y] = (['column', 'row'] as const).map((axis) =>
    zoom.reduce((place, digit) => place * base + placeOf(base, digit)[axis], 0),
  );
  const levels = depthWeights(depth, shading).flatMap((weight, level) => {
    const side = base ** level;
    return weight === 0 ? [] : { weight, walk: walkOf(zoom.length + level), frame: { x: x * side, y: y * side, side } };
  });
  // The deepest is the likeliest to be refused.
  for (const { walk, frame } of levels.toReversed()) checkTrace(walk, frame, checkpoint);
  const layers = levels.map(({ weight, walk, frame }) => {
    const colours = new Uint8Array(frame.side ** 2);
    trace(walk, frame, (cell, colour) => (colours[cell] = Math.max(colours[cell], colour)), checkpoint);
    return { weight, side: frame.side, colours };
  });

  const tones = new Float32Array(base ** depth);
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
  { depth, shading, margin }: { depth: number; shading: number; margin: number },
  checkSide: (side: number) => void,
  checkpoint: () => void,
): Grid {
  const walk = walksOf(system, checkpoint)(depth);
  checkVisits(walk.visits);
  if (!(extentOf(walk) <= MAX_RESULT_SIDE)) {
    throw new InputError(
      `At depth ${depth}, this L-system runs over the limit of ${inFigures(MAX_RESULT_SIDE)} cells a side. Lower the depth.`,
    );
  }
  const frame = frameAround(walk, margin);
  const { side } = frame;
  checkSide(side);
  checkTrace(walk, frame, checkpoint);
  const tones = new Float32Array(side * side);
  const paint = (cell: number, colour: number, walked: number) => {
    const ahead = walk.farthest > 0 ? 1 - walked / walk.farthest : 0;
    tones[cell] = Math.max(tones[cell], colour * (1 - shading * FADE * ahead));
  };
  trace(walk, frame, paint, checkpoint);
  return { side, row: (y) => tones.subarray(y * side, (y + 1) * side) };
}

/** The last generation that is still quick to draw, and small enough for its cells to show. */
export function usualGeneration(system: LSystem, checkpoint: () => void): number {
  const walkOf = walksOf(system, checkpoint);
  const fits = (walk: Walk) => extentOf(walk) <= USUAL.side && walk.visits <= USUAL.visits;
  let generation = 0;
  while (generation < MAX_DEPTH && fits(walkOf(generation + 1))) generation++;
  return generation;
}

function extentOf({ left, right, bottom, top }: Walk): number {
  return 1 + Math.max(0, right - left, top - bottom);
}

function frameAround(walk: Walk, margin: number): Frame {
  const side = extentOf(walk) + 2 * Math.ceil(margin * extentOf(walk));
  const corner = (low: number, high: number) => Math.floor((low + high + 1 - side) / 2);
  return { x: corner(walk.left, walk.right), y: corner(walk.bottom, walk.top), side };
}
