// An approximate solver for the screened Poisson equation with the same weight on every edge:
//   (4 + lambda) * value - the sum of the four neighbours = rhs,   where lambda = 1 / decayLength ** 2.
// It runs one multigrid V-cycle from zero, with red-black Gauss-Seidel on the way up. The error that this leaves is
// smooth, so it does not show in a correction of seams.
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import type { Size } from '../box';
import { MEMBRANE_LANES } from './membrane-layout';
import bindMembrane from './membrane.generated';

/** Both arrays have `MEMBRANE_LANES` floats for each point, row by row. The outermost values stay 0. */
export interface Membrane extends Size {
  /** The distance, in points, over which the response to a step falls to 1 / e. */
  decayLength: number;
  rhs: Float32Array;
  values: Float32Array;
}

/** Passes over the red or the black points, on the finest level and on the others, where they cost little. */
const RELAXATIONS = { finest: 6, coarser: 18 };

/** A membrane of zeros. It is at least as large as `size`, with sides that can be halved down to the coarsest level. */
export function createMembrane(arena: Arena, size: Size, decayLength: number): Membrane {
  const coarsestSpacing = 2 ** Math.max(0, Math.floor(Math.log2(decayLength)));
  const padded = (side: number) => coarsestSpacing * Math.ceil(side / coarsestSpacing) + 1;
  const width = padded(size.width);
  const height = padded(size.height);
  const zeros = () => arena.zeros(Float32Array, MEMBRANE_LANES * width * height);
  return { width, height, decayLength, rhs: zeros(), values: zeros() };
}

/** Computes `values` from `rhs`. Once the decay length is under two points, relaxation alone converges quickly. */
export function solveMembrane(arena: Arena, membrane: Membrane, passes = RELAXATIONS.finest): void {
  const { width, height, decayLength, rhs, values } = membrane;
  const wasm = bindMembrane(arena.memory);
  if (decayLength >= 2) {
    const coarse = createMembrane(arena, { width: width >> 1, height: height >> 1 }, decayLength / 2);
    wasm.restrict(addressOf(rhs), width, addressOf(coarse.rhs), coarse.width, coarse.height);
    solveMembrane(arena, coarse, RELAXATIONS.coarser);
    wasm.prolong(addressOf(values), width, height, addressOf(coarse.values), coarse.width);
  }
  for (let pass = 0; pass < passes; pass++) {
    wasm.relax(addressOf(values), addressOf(rhs), width, height, 1 / decayLength ** 2, pass & 1);
  }
}

/** Adds a run of a membrane's values to as many 8-bit pixels. `pixels` is in the arena, and ends in `ROW_PADDING`. */
export function addToBytes(arena: Arena, pixels: Uint8Array, channels: number, values: Float32Array): void {
  bindMembrane(arena.memory).addToBytes(addressOf(pixels), channels, values.length / MEMBRANE_LANES, addressOf(values));
}
