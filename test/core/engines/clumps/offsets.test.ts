import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { solveOffsets, coarseToFine } from '#core/engines/clumps/offsets';
import { withArena } from '#core/runtime/arena';

const solve = (priorities, fractions, labels) =>
  withArena((arena) => solveOffsets(arena, coarseToFine({ priorities }), fractions, labels, () => {}));

/** Waves under noise, each texture with its own level and amplitude. */
function prioritiesOf(count, area, random) {
  return Array.from({ length: count }, () => {
    const [level, amplitude, period] = [random.below(16_000) - 8000, 300 + random.below(4000), 20 + random.below(900)];
    return Int16Array.from({ length: area }, (_, i) => level + amplitude * (Math.sin(i / period) + random.unit()));
  });
}

function countsOf(labels, count) {
  const counts = new Array(count).fill(0);
  for (const label of labels) counts[label - 1]++;
  return counts;
}

test.each([2, 3, 4, 5, 6, 7, 8])(
  '%i textures get their fractions, and each pixel goes to the highest score',
  (count) => {
    for (const [seed, area] of [5000, 30_000, 30_000, 150_000].entries()) {
      const random = new Random(seed, count);
      const priorities = prioritiesOf(count, area, random);
      const weights = priorities.map((_, k) => (k === seed && k > 1 ? 0 : 0.002 + random.unit() ** 3));
      const fractions = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
      const labels = new Uint8Array(priorities[0].length);
      const { offsets, counts } = solve(priorities, fractions, labels);

      expect(counts).toEqual(countsOf(labels, count));
      counts.forEach((got, k) => expect(Math.abs(got / area - fractions[k])).toBeLessThanOrEqual(weights[k] && 0.0015));
      const wrong = labels.filter((label, i) => {
        const scores = priorities.map((values, k) => (weights[k] > 0 ? values[i] + offsets[k] : -Infinity));
        return scores.indexOf(Math.max(...scores)) !== label - 1;
      });
      expect(wrong).toHaveLength(0);
    }
  },
);

test('textures far apart, with nothing between them, still meet their fractions', () => {
  const random = new Random(1);
  const area = 90_000;
  const priorities = [0, 1, 2, 3].map((k) =>
    Int16Array.from({ length: area }, (_, i) => (k - 1.5) * (i < area / 2 ? -9000 : 9000) + random.below(600)),
  );
  for (const fractions of [
    [0.25, 0.25, 0.25, 0.25],
    [0.3, 0.21, 0.09, 0.4],
    [0.02, 0.03, 0.9, 0.05],
    [0.1, 0.39, 0.5, 0.01],
  ]) {
    const { counts } = solve(priorities, fractions, new Uint8Array(priorities[0].length));
    counts.forEach((got, k) => expect(Math.abs(got / area - fractions[k])).toBeLessThan(0.002));
  }
});

test('of two textures, a larger fraction holds every pixel of a smaller one', () => {
  const priorities = prioritiesOf(2, 70_000, new Random(5));
  let before = new Uint8Array(70_000);
  for (const fraction of [0, 1e-5, 0.001, 0.3, 0.30001, 0.30002, 0.3001, 0.5, 0.999, 0.99999, 1]) {
    const labels = new Uint8Array(priorities[0].length);
    solve(priorities, [1 - fraction, fraction], labels);
    expect(labels.every((label, i) => label >= before[i])).toBe(true);
    before = labels;
  }
});
