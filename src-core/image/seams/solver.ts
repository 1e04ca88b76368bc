import { wasmModule, type Arena } from '../../work/arena';
import type { Size } from '../box';
import bytes from './poisson.generated';

type Loops = Record<'invert' | 'coarsen' | 'relax' | 'restrict' | 'prolong' | 'descend', (...values: number[]) => void>;

const loopsOn = wasmModule<Loops>(bytes);

/**
 * Asks for the values c, four to a pixel, that minimise the sum over edges of weight * (c[q] - c[p] - step)^2 plus the
 * sum over pixels of tie * c^2. The outermost pixels are a border, and must have no links.
 */
export interface Equations extends Size {
  /** For each pixel: the weight of the edge to the right, of the edge downward, the tie, and a spare. */
  links: Float32Array;
  /** For each pixel: weight * step of the edges that end there, less that of the edges that start there. */
  loads: Float32Array;
}

interface Grid extends Equations {
  values: Float32Array;
}

export function createEquations(arena: Arena, { width, height }: Size): Equations {
  const length = 4 * width * height;
  return { width, height, links: arena.zeros(Float32Array, length), loads: arena.zeros(Float32Array, length) };
}

/** Conjugate gradients with a multigrid cycle in each step, which cuts the error about fivefold. Uses up `loads`. */
export function solve(arena: Arena, equations: Equations, steps: number, checkpoint: () => void): Float32Array {
  const loops = loopsOn(arena.memory);
  const grids = buildGrids(arena, loops, equations);
  const { links, loads, values, width, height } = grids[0];
  const solution = arena.zeros(Float32Array, links.length);
  const arrays = [
    links,
    solution,
    loads,
    values,
    arena.zeros(Float32Array, links.length),
    arena.zeros(Float32Array, 4),
  ];
  for (let step = 0; step < steps; step++) {
    checkpoint();
    cycle(loops, grids, 0);
    checkpoint();
    loops.descend(...arrays.map((array) => array.byteOffset), width, height);
  }
  return solution;
}

function buildGrids(arena: Arena, loops: Loops, equations: Equations): Grid[] {
  const grids: Grid[] = [];
  for (let fine = equations; ;) {
    const { links, width, height } = fine;
    loops.invert(links.byteOffset, width, height);
    grids.push({ ...fine, values: arena.take(Float32Array, links.length) });
    if (Math.max(width, height) <= 4) return grids;
    fine = createEquations(arena, { width: ((width - 1) >> 1) + 2, height: ((height - 1) >> 1) + 2 });
    loops.coarsen(links.byteOffset, width, height, fine.links.byteOffset, fine.width);
  }
}

/** The colours are relaxed in mirrored order on the way up, as conjugate gradients need a symmetric operator. */
function cycle(loops: Loops, grids: Grid[], depth: number): void {
  const { width, height } = grids[depth];
  const [links, values, loads] = [grids[depth].links, grids[depth].values, grids[depth].loads].map((a) => a.byteOffset);
  const coarse = grids.at(depth + 1);
  const passes = depth === 0 ? 2 : 4;
  grids[depth].values.fill(0);
  for (let pass = 0; pass < passes; pass++) loops.relax(links, values, loads, width, height, pass & 1);
  if (coarse) {
    coarse.loads.fill(0);
    loops.restrict(links, values, loads, width, height, coarse.loads.byteOffset, coarse.width);
    cycle(loops, grids, depth + 1);
    loops.prolong(links, values, width, height, coarse.values.byteOffset, coarse.width);
  }
  for (let pass = 1; pass <= passes; pass++) loops.relax(links, values, loads, width, height, pass & 1);
}
