import { parseLogic } from '../logic';
import type { Signal, EvalContext, Unit } from '../context';

export const kernel: Unit<{ weights: number[][]; average: boolean }> = (
  { context, output, input },
  { weights, average },
) => correlation(context, output, input(), average ? normalised(weights) : weights);

export const blur: Unit<{ radius: number; direction: 'both' | 'across' | 'down' }> = (
  wiring,
  { radius, direction },
) => {
  const { context, output, input } = wiring;
  const halfWidth = Math.ceil(3 * radius);
  const gaussian = Array.from({ length: 2 * halfWidth + 1 }, (_, i) =>
    i === halfWidth ? 1 : Math.exp(-0.5 * ((i - halfWidth) / radius) ** 2),
  );
  const [across, down] = [normalised([gaussian]), normalised(gaussian.map((weight) => [weight]))];
  if (direction !== 'both') return correlation(context, output, input(), direction === 'across' ? across : down);
  const passes = [correlation(context, output, input(), across), correlation(context, output, output, down)];
  return () => passes.forEach((pass) => pass());
};

export const mean: Unit<object> = ({ context, output, input }) => {
  const from = input();
  return () => context.wasm.fill(output, context.bytes, context.wasm.sum(from, context.bytes) / context.cells);
};

const BITS = [0, 3, 6].map((first) => [1 << first, 2 << first, 4 << first]);

/** A kernel of powers of two turns each neighbourhood into its index in the truth table. */
export const logic: Unit<{ rule: string }> = ({ context, output, input }, { rule }) => {
  const from = input();
  const table = context.floats(parseLogic(rule).map(Number));
  const findIndices = correlation(context, output, output, BITS);
  return () => {
    context.wasm.threshold(output, from, context.bytes, 0.5);
    findIndices();
    context.wasm.lookUp(output, context.bytes, table);
  };
};

/** The weights lie over the cell and its neighbours as they are written. `to` may be `from`. */
function correlation(context: EvalContext, to: Signal, from: Signal, weights: number[][]): () => void {
  const [across, down] = [weights[0].length >> 1, weights.length >> 1];
  const { origin, rowBytes, fill } = context.margins(across, down);
  const taps = weights
    .flatMap((row, y) => row.map((weight, x) => ({ weight, offset: (y - down) * rowBytes + 4 * (x - across) })))
    .filter(({ weight }) => weight !== 0);
  const offsets = context.integers(taps.map(({ offset }) => offset));
  const factors = context.floats(taps.map(({ weight }) => weight));
  const bytes = 4 * context.grid.width;
  return () => {
    fill(from);
    context.eachRow((at, y) =>
      context.wasm.weighRow(to + at, origin + y * rowBytes, bytes, offsets, factors, taps.length),
    );
  };
}

function normalised(weights: number[][]): number[][] {
  const total = weights.flat().reduce((sum, weight) => sum + Math.abs(weight), 0) || 1;
  return weights.map((row) => row.map((weight) => weight / total));
}
