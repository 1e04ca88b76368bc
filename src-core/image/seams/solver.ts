import type { Arena } from '../../runtime/arena';
import { halveGrid, seamLoops, type Grid } from './grid';

/**
 * Asks for the values c, four to a cell, that minimise the sum over edges of weight * (c[q] - c[p] - step)^2 plus the
 * sum over cells of tie * c^2. Only cells in the grid's spans may have links.
 */
export interface Equations {
  grid: Grid;
  /** For each cell: the weight of the edge to the right, of the edge downward, the tie, and a spare. */
  links: Float32Array;
  /** For each cell: weight * step of the edges that end there, less that of the edges that start there. */
  loads: Float32Array;
}

interface Level extends Equations {
  values: Float32Array;
}

export function createEquations(arena: Arena, grid: Grid): Equations {
  return { grid, links: arena.zeros(Float32Array, 4 * grid.cells), loads: arena.zeros(Float32Array, 4 * grid.cells) };
}

/** Conjugate gradients with a multigrid cycle in each step, which cuts the error about fivefold. Uses up `loads`. */
export function solve(arena: Arena, equations: Equations, steps: number, checkpoint: () => void): Float32Array {
  const loops = seamLoops(arena.memory);
  const solution = arena.zeros(Float32Array, equations.links.length);
  const release = arena.mark();
  const levels = buildLevels(arena, equations);
  const { grid, links, loads, values } = levels[0];
  const [direction, state] = [arena.zeros(Float32Array, links.length), arena.zeros(Float32Array, 4)];
  const arrays = [links, solution, loads, values, direction, state].map((array) => array.byteOffset);
  for (let step = 0; step < steps; step++) {
    checkpoint();
    cycle(loops, levels, 0);
    checkpoint();
    loops.descend(grid.rows.byteOffset, grid.height, grid.cells, ...arrays);
  }
  release();
  return solution;
}

function buildLevels(arena: Arena, equations: Equations): Level[] {
  const { invert, coarsen } = seamLoops(arena.memory);
  const levels: Level[] = [];
  for (let fine = equations; ;) {
    const { grid, links } = fine;
    invert(grid.rows.byteOffset, grid.height, links.byteOffset);
    levels.push({ ...fine, values: arena.take(Float32Array, links.length) });
    if (Math.max(grid.width, grid.height) <= 4) return levels;
    fine = createEquations(arena, halveGrid(arena, grid));
    coarsen(grid.rows.byteOffset, grid.height, links.byteOffset, fine.grid.rows.byteOffset, fine.links.byteOffset);
  }
}

/** The colours are relaxed in mirrored order on the way up, as conjugate gradients need a symmetric operator. */
function cycle(loops: ReturnType<typeof seamLoops>, levels: Level[], depth: number): void {
  const level = levels[depth];
  const { height } = level.grid;
  const rows = level.grid.rows.byteOffset;
  const links = level.links.byteOffset;
  const values = level.values.byteOffset;
  const loads = level.loads.byteOffset;
  const coarse = levels.at(depth + 1);
  const passes = depth === 0 ? 2 : 4;
  level.values.fill(0);
  for (let pass = 0; pass < passes; pass++) loops.relax(rows, height, links, values, loads, pass & 1);
  if (coarse) {
    const coarseRows = coarse.grid.rows.byteOffset;
    coarse.loads.fill(0);
    loops.restrict(rows, height, links, values, loads, coarseRows, coarse.loads.byteOffset);
    cycle(loops, levels, depth + 1);
    loops.prolong(rows, height, links, values, coarseRows, coarse.values.byteOffset);
  }
  for (let pass = 1; pass <= passes; pass++) loops.relax(rows, height, links, values, loads, pass & 1);
}
