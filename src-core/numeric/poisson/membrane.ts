import type { Size } from '../box';
import type { Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import { bytes } from './membrane.generated';

type Loops = Record<'restrict' | 'prolong' | 'relax' | 'addToBytes', (...values: number[]) => void>;

export const membraneLoops = wasmModule<Loops>(bytes);

/** Four floats to a point. Loads push the membrane up, and it sinks back to 0 over the distance `reach`. */
export interface Membrane extends Size {
  reach: number;
  loads: Float32Array;
  values: Float32Array;
}

/** Half sweeps on the finest grid, and on the others, where they cost little. */
const RELAXATIONS = { finest: 6, coarser: 18 };

/** A membrane with no loads, of at least the given size. */
export function createMembrane(arena: Arena, size: Size, reach: number): Membrane {
  const coarsest = 2 ** Math.max(0, Math.floor(Math.log2(reach)));
  const [width, height] = [size.width, size.height].map((side) => coarsest * Math.ceil(side / coarsest) + 1);
  const [loads, values] = [0, 1].map(() => arena.zeros(Float32Array, 4 * width * height));
  return { width, height, reach, loads, values };
}

/** Works out the values. With the same stiffness everywhere, a single multigrid cycle is close enough. */
export function settle(
  arena: Arena,
  { width, height, reach, loads, values }: Membrane,
  passes = RELAXATIONS.finest,
): void {
  const loops = membraneLoops(arena.memory);
  if (reach >= 2) {
    const half = createMembrane(arena, { width: width >> 1, height: height >> 1 }, reach / 2);
    loops.restrict(loads.byteOffset, width, half.loads.byteOffset, half.width, half.height);
    settle(arena, half, RELAXATIONS.coarser);
    loops.prolong(values.byteOffset, width, height, half.values.byteOffset, half.width);
  }
  for (let pass = 0; pass < passes; pass++) {
    loops.relax(values.byteOffset, loads.byteOffset, width, height, 1 / reach ** 2, pass & 1);
  }
}
