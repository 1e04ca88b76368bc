import { expect, test } from 'vitest';
import { Remembered } from '#main/jobs/remembered';

/** Runs a job that needs these values, and gives the keys of those that it had to make. */
function run(remembered: Remembered, keys: string[], mebibytes = 1) {
  const { recall, keep } = remembered.forJob();
  return keys.filter((key) => !recall(key) && (keep(key, new Uint8Array(mebibytes * 2 ** 20)), true));
}

test('what a moving slider leaves behind is forgotten, and what it goes on using is not', () => {
  const remembered = new Remembered();
  for (let i = 0; i < 100; i++) expect(run(remembered, ['layer', `relief ${i}`]).includes('layer')).toBe(i === 0);
  expect(run(remembered, ['relief 90', 'relief 5'])).toEqual(['relief 5']);
});

test('jobs that make nothing new age nothing', () => {
  const remembered = new Remembered();
  run(remembered, ['other step']);
  for (let i = 0; i < 100; i++) run(remembered, ['layer']);
  expect(run(remembered, ['other step'])).toEqual([]);
});

test('a job that needs more than the budget finds it all again, until other work needs the room', () => {
  const remembered = new Remembered();
  const large = ['a', 'b', 'c', 'd'];
  run(remembered, large, 300);
  expect(run(remembered, large, 300)).toEqual([]);
  for (const key of ['e', 'f']) run(remembered, [key]);
  expect(run(remembered, ['a'], 300)).toEqual(['a']);
});
