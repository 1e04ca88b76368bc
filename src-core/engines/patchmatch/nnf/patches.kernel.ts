import { hash } from '../../../numeric/random';
import type { Memory } from '../../../runtime/arena';
import { wasmModule } from '../../../runtime/wasm';
import { setGlobals, type Loops } from '../../../runtime/loops';
import type { Kernel } from '../../../runtime/work';
import { bytes } from './matching.generated';

/** One pass over a canvas, in bands of rows. */
export interface Pass {
  memory: Memory;
  /** Values for the variables of assembly/parts/scene.ts. */
  scene: Record<string, number>;
  rows: number;
  band: number;
  /** Roughly how many patches it compares or draws. */
  effort: number;
  action:
    | { name: 'sweep'; seed: number; backward: boolean }
    | { name: 'vote' }
    | { name: 'choose'; usable: number; choices: number; scratch: number };
}

/** The bytes that each band of a `choose` pass needs for itself. */
export const SCRATCH_BYTES = 4096;

const loopsOn =
  wasmModule<Loops<Pass['action']['name'] | 'scatter' | 'shiftCells' | 'inherit' | 'priceRepeats'>>(bytes);

export function matchingLoops(memory: Memory, scene: Pass['scene']) {
  const loops = loopsOn(memory);
  setGlobals(loops, scene);
  return loops;
}

export default {
  name: 'patches',
  run({ memory, scene, rows, band, action }, piece, checkpoint) {
    checkpoint();
    const loops = matchingLoops(memory, scene);
    const [from, to] = [piece * band, Math.min(rows, (piece + 1) * band)];
    if (action.name === 'sweep') loops.sweep(from, to, Number(action.backward), hash(action.seed, piece));
    else if (action.name === 'vote') loops.vote(from, to);
    else loops.choose(from, to, rows, action.usable, action.choices, action.scratch + piece * SCRATCH_BYTES);
  },
} satisfies Kernel<Pass>;
