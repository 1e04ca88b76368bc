import { parseLogic } from '../logic';
import type { Plane, Rig, Unit } from '../rig';

export const kernel: Unit<{ weights: number[][]; average: boolean }> = ({ rig, output, input }, { weights, average }) =>
  weighing(rig, output, input(), average ? normalised(weights) : weights);

export const blur: Unit<{ radius: number; direction: 'both' | 'across' | 'down' }> = (
  wiring,
  { radius, direction },
) => {
  const { rig, output, input } = wiring;
  const reach = Math.ceil(3 * radius);
  const bell = Array.from({ length: 2 * reach + 1 }, (_, i) =>
    i === reach ? 1 : Math.exp(-0.5 * ((i - reach) / radius) ** 2),
  );
  const [across, down] = [normalised([bell]), normalised(bell.map((weight) => [weight]))];
  if (direction !== 'both') return weighing(rig, output, input(), direction === 'across' ? across : down);
  const passes = [weighing(rig, output, input(), across), weighing(rig, output, output, down)];
  return () => passes.forEach((pass) => pass());
};

export const mean: Unit<object> = ({ rig, output, input }) => {
  const from = input();
  return () => rig.loops.fill(output, rig.bytes, rig.loops.sum(from, rig.bytes) / rig.cells);
};

const BITS = [0, 3, 6].map((first) => [1 << first, 2 << first, 4 << first]);

/** A kernel of powers of two turns each neighbourhood into its index in the truth table. */
export const logic: Unit<{ rule: string }> = ({ rig, output, input }, { rule }) => {
  const from = input();
  const table = rig.floats(parseLogic(rule).map(Number));
  const findIndices = weighing(rig, output, output, BITS);
  return () => {
    rig.loops.threshold(output, from, rig.bytes, 0.5);
    findIndices();
    rig.loops.lookUp(output, rig.bytes, table);
  };
};

/** The weights lie over the cell and its neighbours as they are written. `to` may be `from`. */
function weighing(rig: Rig, to: Plane, from: Plane, weights: number[][]): () => void {
  const [across, down] = [weights[0].length >> 1, weights.length >> 1];
  const { origin, rowBytes, fill } = rig.margins(across, down);
  const taps = weights
    .flatMap((row, y) => row.map((weight, x) => ({ weight, offset: (y - down) * rowBytes + 4 * (x - across) })))
    .filter(({ weight }) => weight !== 0);
  const offsets = rig.integers(taps.map(({ offset }) => offset));
  const factors = rig.floats(taps.map(({ weight }) => weight));
  const bytes = 4 * rig.grid.width;
  return () => {
    fill(from);
    rig.eachRow((at, y) => rig.loops.weighRow(to + at, origin + y * rowBytes, bytes, offsets, factors, taps.length));
  };
}

function normalised(weights: number[][]): number[][] {
  const total = weights.flat().reduce((sum, weight) => sum + Math.abs(weight), 0) || 1;
  return weights.map((row) => row.map((weight) => weight / total));
}
