import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reuse } from '../../src-renderer/stores/reuse';

test('it gives the new value, whatever the old one was', () => {
  const values = fc.jsonValue({ maxDepth: 3 });
  const property = fc.property(
    values,
    values,
    (before, next) => JSON.stringify(reuse(before, next)) === JSON.stringify(next),
  );
  fc.assert(property, { seed: 1 });
});

test('parts that did not change are the old objects', () => {
  const before = { steps: [{ seed: 1 }, { seed: 2 }], jobs: [] };
  const after = reuse(before, { steps: [{ seed: 1 }, { seed: 3 }], jobs: [] });
  expect([after.jobs === before.jobs, ...after.steps.map((step, i) => step === before.steps[i])]).toEqual([
    true,
    true,
    false,
  ]);
  expect(reuse(before, structuredClone(before))).toBe(before);
});
