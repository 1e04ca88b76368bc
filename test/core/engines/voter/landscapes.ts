import { Random } from '#core/numeric/random';
import { stepVoters } from '#core/generators/automata/voters/step';
import { MISSING } from '#core/engines/voter/measures';
import { createNeighbourhood } from '#core/generators/automata/voters/neighbourhood';
import { paint } from '../../../support/pictures';

/** A grey picture grown by the forward automaton from equally likely levels, as in the paper's Figure 1. */
export function landscape({ side = 208, levels = 2, radius = 1.5, steps = 1000, seed = 1, update = 'asynchronous' }) {
  const random = new Random(seed);
  const opinions = Int32Array.from({ length: side * side }, () => random.below(levels));
  const rule = { neighbourhood: createNeighbourhood({ shape: 'round', radius }), update, border: 'wrap' } as any;
  for (let step = 0; step < steps; step++) stepVoters({ width: side, height: side, opinions }, rule, random);
  return paint(side, side, (x, y) => Math.round((255 * opinions[y * side + x]) / (levels - 1)));
}

export function labelWindowOf(side, label) {
  const width = side + 2;
  const labels = new Int32Array(width * width).fill(MISSING);
  for (let y = 0; y < side; y++) for (let x = 0; x < side; x++) labels[(y + 1) * width + x + 1] = Number(label(x, y));
  return { width, height: width, labels, counted: Uint8Array.from(labels, (value) => Number(value !== MISSING)) };
}

/** The paper's measure on a grey picture, counted directly. */
export function clustering({ samples, width, height }, where: (x, y) => boolean = () => true) {
  const found = [];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, at = y * width + 1; x < width - 1; x++, at++) {
      if (where(x, y)) found.push([-1, 1, -width, width].every((step) => samples[at + step] === samples[at]));
    }
  }
  return mean(found);
}

export const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
