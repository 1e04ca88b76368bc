// Proposes the pieces: for each part of the hole, the places where the ring near that part fits best.
import type { Point } from '../../../numeric/box';
import { addressOf } from '../../../runtime/wasm';
import { clusterCentres, evenlyChosen, nearestOf } from '../clusters';
import type { Grid } from './grid';
import { AFFINE_FLOATS, CELL, EQUATION_FLOATS, SAMPLE_FLOATS } from './layout';
import { Search, type Group } from './search';

/** As fractions of the hole's radius: the side of a part of the hole, and of a stretch of the ring. */
const PART = 0.9;
const STRETCH = 0.6;
const MAX_PARTS = 32;
const MAX_STRETCHES = 48;
/** A piece is aligned on about this many pixels. */
const SAMPLES = 180;
/** Two pieces are the same if they take a part's middle from places that are nearer than this, squared. */
const SAME = 0.4;

/** About `count` affine transforms, `AFFINE_FLOATS` each, the likeliest first. The first is a place for the fill so far. */
export function proposePieces(grid: Grid, count: number, seed: number, checkpoint: () => void): Float32Array {
  const { arena, holeCount, cellCount } = grid;
  const { radius } = grid.scene;
  const groups = (from: number, to: number, side: number, most: number) =>
    groupsOf(grid, from, to, Math.min(most, Math.ceil(((to - from) * CELL ** 2) / Math.max(5, side * radius) ** 2)));
  const parts = groups(0, holeCount, PART, MAX_PARTS);
  const stretches = groups(holeCount, cellCount, STRETCH, MAX_STRETCHES);
  const perPart = Math.max(2, Math.round(count / parts.length));
  const affines = arena.zeros(Float32Array, AFFINE_FLOATS * (1 + perPart * parts.length));
  const release = arena.mark();
  const search = new Search(grid, stretches, seed, checkpoint);
  const samples = addressOf(arena.take(Float32Array, SAMPLE_FLOATS * SAMPLES));
  const equations = addressOf(arena.take(Float32Array, EQUATION_FLOATS));
  const wasm = grid.wasm();
  const found: { rank: number; affine: Float32Array }[] = [];
  for (const part of parts) {
    checkpoint();
    // The deeper a part lies, the more of the ring bears on it.
    const reach = Math.max(grid.depthAt(part), 0.36 * radius) + 0.3 * radius;
    const sampleCount = wasm.weighSamples(part.x, part.y, reach, SAMPLES, samples);
    const [x, y] = [grid.window.x + part.x, grid.window.y + part.y];
    const isNew = () => found.every(({ affine }) => squaredGap(affine, affines, x, y) >= SAME);
    search.bestShifts(part, reach, perPart).forEach((shift, rank) => {
      // The first transform is not used yet, and serves for the work.
      affines.set([1, 0, shift.x, 0, 1, shift.y]);
      if (!isNew()) return;
      wasm.alignPiece(samples, sampleCount, part.x, part.y, radius, equations, addressOf(affines));
      if (isNew()) found.push({ rank, affine: affines.slice(0, AFFINE_FLOATS) });
    });
  }
  release();
  found.sort((a, b) => a.rank - b.rank).forEach(({ affine }, k) => affines.set(affine, AFFINE_FLOATS * (k + 1)));
  return affines.subarray(0, AFFINE_FLOATS * (found.length + 1));
}

function squaredGap(a: Float32Array, b: Float32Array, x: number, y: number): number {
  return (
    ((a[0] - b[0]) * x + (a[1] - b[1]) * y + a[2] - b[2]) ** 2 +
    ((a[3] - b[3]) * x + (a[4] - b[4]) * y + a[5] - b[5]) ** 2
  );
}

/** Compact groups of some of the cells from slot `from` to `to`. Each group's middle is one of its members. */
function groupsOf(grid: Grid, from: number, to: number, count: number): Group[] {
  const slots = Array.from({ length: to - from }, (_, k) => from + k);
  const points = evenlyChosen(slots, 24 * count).map((slot) => grid.positionOf(slot));
  const centres = clusterCentres(points, count);
  const members = centres.map((): Point[] => []);
  for (const point of points) members[nearestOf(centres, point.x, point.y)].push(point);
  return members.flatMap((own, k) =>
    own.length > 0 ? [{ ...own[nearestOf(own, centres[k].x, centres[k].y)], members: own }] : [],
  );
}
