import { expect, test } from 'vitest';
import { MemoCache } from '#main/jobs/memo-cache';

/** Runs a job that needs these values, and gives the keys of those that it had to make. */
function run(cache: MemoCache, keys: string[], mebibytes = 1) {
  const { getMemo, setMemo } = cache.forJob();
  return keys.filter((key) => !getMemo(key) && (setMemo(key, new Uint8Array(mebibytes * 2 ** 20)), true));
}

test('values that a moving slider no longer uses expire, and those that it goes on using do not', () => {
  const cache = new MemoCache();
  for (let i = 0; i < 100; i++) expect(run(cache, ['layer', `relief ${i}`]).includes('layer')).toBe(i === 0);
  expect(run(cache, ['relief 90', 'relief 5'])).toEqual(['relief 5']);
});

test('jobs that make nothing new age nothing', () => {
  const cache = new MemoCache();
  run(cache, ['other step']);
  for (let i = 0; i < 100; i++) run(cache, ['layer']);
  expect(run(cache, ['other step'])).toEqual([]);
});

test('a job that needs more than the budget finds it all again, until other work needs the room', () => {
  const cache = new MemoCache();
  const large = ['a', 'b', 'c', 'd'];
  run(cache, large, 300);
  expect(run(cache, large, 300)).toEqual([]);
  for (const key of ['e', 'f']) run(cache, [key]);
  expect(run(cache, ['a'], 300)).toEqual(['a']);
});
