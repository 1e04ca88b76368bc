import { addressOf } from '../../../runtime/wasm';
import { CELL_BYTES } from '../layout';
import { parseLogic } from '../logic';
import type { Signal, EvalContext, Unit } from '../context';

export const kernel: Unit<{ weights: number[][]; average: boolean }> = (
  { context, output, input },
  { weights, average },
) => correlation(context, output, input(), average ? normalised(weights) : weights);

/** A separable Gaussian blur. The radius is its standard deviation, and the kernel is cut off at three of them. */
export const blur: Unit<{ radius: number; direction: 'both' | 'across' | 'down' }> = (
  wiring,
  { radius, direction },
) => {
  const { context, output, input } = wiring;
  const halfWidth = Math.ceil(3 * radius);
  const gaussian = Array.from({ length: 2 * halfWidth + 1 }, (_, i) =>
    i === halfWidth ? 1 : Math.exp(-0.5 * ((i - halfWidth) / radius) ** 2),
  );
  const across = normalised([gaussian]);
  const down = normalised(gaussian.map((weight) => [weight]));
  if (direction !== 'both') return correlation(context, output, input(), direction === 'across' ? across : down);
  const passes = [correlation(context, output, input(), across), correlation(context, output, output, down)];
  return () => passes.forEach((pass) => pass());
};

export const mean: Unit<object> = ({ context, output, input }) => {
  const from = addressOf(input());
  return () =>
    context.wasm.fill(addressOf(output), context.bytes, context.wasm.sum(from, context.bytes) / context.cells);
};

const BITS = [0, 3, 6].map((first) => [1 << first, 2 << first, 4 << first]);

/** A kernel of powers of two turns each neighbourhood into its index in the truth table. */
export const logic: Unit<{ rule: string }> = ({ context, output, input }, { rule }) => {
  const from = addressOf(input());
  const table = context.floats(parseLogic(rule).map(Number));
  const findIndices = correlation(context, output, output, BITS);
  return () => {
    context.wasm.threshold(addressOf(output), from, context.bytes, 0.5);
    findIndices();
    context.wasm.lookUp(addressOf(output), context.bytes, addressOf(table));
  };
};

/** Prepares a cross-correlation: the weights lie over the cells as written, not flipped. `to` may be `from`. */
function correlation(context: EvalContext, to: Signal, from: Signal, weights: number[][]): () => void {
  const marginX = weights[0].length >> 1;
  const marginY = weights.length >> 1;
  const padded = context.padded(from, marginX, marginY);
  const offsetOf = (x: number, y: number) => CELL_BYTES * ((y - marginY) * padded.stride + x - marginX);
  const taps = weights
    .flatMap((row, y) => row.map((weight, x) => ({ weight, offset: offsetOf(x, y) })))
    .filter(({ weight }) => weight !== 0);
  const offsets = addressOf(context.integers(taps.map(({ offset }) => offset)));
  const factors = addressOf(context.floats(taps.map(({ weight }) => weight)));
  const rows = context.rowsOf(to);
  return () => {
    padded.load(from);
    context.eachRow((_, y) =>
      context.wasm.correlateRow(rows[y], padded.rows[y], context.rowBytes, offsets, factors, taps.length),
    );
  };
}

function normalised(weights: number[][]): number[][] {
  const total = weights.flat().reduce((sum, weight) => sum + Math.abs(weight), 0) || 1;
  return weights.map((row) => row.map((weight) => weight / total));
}
