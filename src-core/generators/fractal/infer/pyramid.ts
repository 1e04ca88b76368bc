import { placeOf } from '../address';

/** Guesses the next coarser level from one of `base * side` cells a side. */
type Reduction = (finer: Float32Array, base: number, side: number) => Float32Array;

/** A picture at every level, from a single cell at level 0 to its own size. */
export type Pyramid = Float32Array[];

export function pyramidOf(finest: Float32Array, base: number, treeDepth: number, reduce: Reduction): Pyramid {
  const levels = [finest];
  for (let level = treeDepth - 1; level >= 0; level--) levels.unshift(reduce(levels[0], base, base ** level));
  return levels;
}

function ofParts(first: number, join: (sofar: number, part: number) => number): Reduction {
  return (finer, base, side) => {
    const coarser = new Float32Array(side * side).fill(first);
    for (let y = 0, at = 0; y < side * base; y++) {
      for (let cell = Math.floor(y / base) * side, end = cell + side; cell < end; cell++) {
        for (let i = 0; i < base; i++) coarser[cell] = join(coarser[cell], finer[at++]);
      }
    }
    return coarser;
  };
}

const highest = ofParts(0, Math.max);
const lowest = ofParts(Infinity, Math.min);
const total = ofParts(0, (sum, part) => sum + part);
export const mean: Reduction = (finer, base, side) => total(finer, base, side).map((sum) => sum / (base * base));

/**
 * Each cell takes the colour of its part with this digit. With `whole`, the coarser level is instead that part of the
 * whole picture.
 */
function ofDigit(digit: number, whole: boolean): Reduction {
  return (finer, base, side) => {
    const { column, row } = placeOf(base, digit);
    const [stride, offset] = whole ? [1, side] : [base, 1];
    const coarser = new Float32Array(side * side);
    for (let y = 0; y < side; y++) {
      const from = (y * stride + row * offset) * side * base + column * offset;
      for (let x = 0; x < side; x++) coarser[y * side + x] = finer[from + x * stride];
    }
    return coarser;
  };
}

/**
 * A picture shows only its finest level, which does not determine the coarser ones: the carpet's are the maximum of
 * each cell's parts, and the checkerboard's are one corner. So each of these reductions is tried.
 */
export function reductionsFor(base: number): Reduction[] {
  const digits = Array.from({ length: base * base }, (_, digit) => digit);
  return [highest, lowest, ...[false, true].flatMap((whole) => digits.map((digit) => ofDigit(digit, whole)))];
}
