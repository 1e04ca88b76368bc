import { hash } from '../image/random';
import { wasmModule, type Memory } from '../work/arena';
import type { Kernel } from '../work/work';
import bytes from './matching.generated';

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

type Loops = Record<Pass['action']['name'], (...values: number[]) => void>;

const loopsOn = wasmModule<Loops & Record<string, { value: number }>>(bytes);

export default {
  name: 'patches',
  run({ memory, scene, rows, band, action }, piece, checkpoint) {
    checkpoint();
    const loops = loopsOn(memory);
    for (const name in scene) loops[name].value = scene[name];
    const [from, to] = [piece * band, Math.min(rows, (piece + 1) * band)];
    if (action.name === 'sweep') loops.sweep(from, to, Number(action.backward), hash(action.seed, piece));
    else if (action.name === 'vote') loops.vote(from, to);
    else loops.choose(from, to, rows, action.usable, action.choices, action.scratch + piece * SCRATCH_BYTES);
  },
} satisfies Kernel<Pass>;
