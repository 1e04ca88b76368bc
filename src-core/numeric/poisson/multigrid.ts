// Solves a screened Poisson equation with varying weights, in four channels at once, by conjugate gradients.
// The preconditioner is one multigrid V-cycle: smooth by red-black Gauss-Seidel, sum the residual over 2x2 blocks,
// solve for the blocks in the same way, add their values back, and smooth again.
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import { CELL_FLOATS } from './layout';
import bindMultigrid, { type Exports } from './multigrid.generated';
import { halveGrid, type SpanGrid } from './span-grid';

/**
 * Asks for the values c that minimise the sum over edges (p, q) of weight * (c[q] - c[p] - step)^2, plus the sum over
 * cells of lambda * (c - target)^2. Only cells in the grid's spans may have weights. See layout.ts for the lanes.
 */
export interface PoissonSystem {
  grid: SpanGrid;
  /** For each cell: the weights of its edges to the right and downward, and the screening weight lambda. */
  weights: Float32Array;
  /** For each cell: lambda * target, plus weight * step of the edges that end there, less that of those that start. */
  rhs: Float32Array;
}

interface Level extends PoissonSystem {
  /** The V-cycle's approximate solution at this level. */
  values: Float32Array;
}

/** Coarsening stops at this many cells a side, border included, where smoothing alone is enough. */
const COARSEST_SIDE = 4;

/** A system of zeros, for the caller to fill in. */
export function createPoissonSystem(arena: Arena, grid: SpanGrid): PoissonSystem {
  const length = CELL_FLOATS * grid.cells;
  return { grid, weights: arena.zeros(Float32Array, length), rhs: arena.zeros(Float32Array, length) };
}

/** Each iteration cuts the error about fivefold. `system.rhs` is overwritten with the residual. */
export function solvePoisson(
  arena: Arena,
  system: PoissonSystem,
  iterations: number,
  checkpoint: () => void,
): Float32Array {
  const wasm = bindMultigrid(arena.memory);
  const solution = arena.zeros(Float32Array, system.rhs.length);
  const release = arena.mark();
  const levels = buildLevels(arena, system);
  const { grid, weights, rhs: residual, values: preconditioned } = levels[0];
  const direction = arena.zeros(Float32Array, solution.length);
  const lastProduct = arena.zeros(Float32Array, CELL_FLOATS);
  for (let iteration = 0; iteration < iterations; iteration++) {
    checkpoint();
    vCycle(wasm, levels, 0);
    checkpoint();
    wasm.conjugateGradientStep(
      addressOf(grid.rows),
      grid.height,
      grid.cells,
      addressOf(weights),
      addressOf(solution),
      addressOf(residual),
      addressOf(preconditioned),
      addressOf(direction),
      addressOf(lastProduct),
    );
  }
  release();
  return solution;
}

function buildLevels(arena: Arena, finest: PoissonSystem): Level[] {
  const { invertDiagonal, coarsenWeights } = bindMultigrid(arena.memory);
  const levels: Level[] = [];
  let system = finest;
  for (;;) {
    const { grid, weights } = system;
    const rows = addressOf(grid.rows);
    invertDiagonal(rows, grid.height, addressOf(weights));
    levels.push({ ...system, values: arena.take(Float32Array, weights.length) });
    if (Math.max(grid.width, grid.height) <= COARSEST_SIDE) return levels;
    system = createPoissonSystem(arena, halveGrid(arena, grid));
    coarsenWeights(rows, grid.height, addressOf(weights), addressOf(system.grid.rows), addressOf(system.weights));
  }
}

/** Red and black are smoothed in reverse order on the way up: conjugate gradients need a symmetric preconditioner. */
function vCycle(wasm: Exports, levels: Level[], index: number): void {
  const level = levels[index];
  const { height } = level.grid;
  const rows = addressOf(level.grid.rows);
  const weights = addressOf(level.weights);
  const values = addressOf(level.values);
  const rhs = addressOf(level.rhs);
  const coarse = levels.at(index + 1);
  const passes = index === 0 ? 2 : 4;
  level.values.fill(0);
  for (let pass = 0; pass < passes; pass++) wasm.gaussSeidel(rows, height, weights, values, rhs, pass & 1);
  if (coarse) {
    const coarseRows = addressOf(coarse.grid.rows);
    coarse.rhs.fill(0);
    wasm.restrictResidual(rows, height, weights, values, rhs, coarseRows, addressOf(coarse.rhs));
    vCycle(wasm, levels, index + 1);
    wasm.prolong(rows, height, weights, values, coarseRows, addressOf(coarse.values));
  }
  for (let pass = 1; pass <= passes; pass++) wasm.gaussSeidel(rows, height, weights, values, rhs, pass & 1);
}
