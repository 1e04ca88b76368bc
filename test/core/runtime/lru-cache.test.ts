import { expect, test } from 'vitest';
import { LruCache } from '#core/runtime/lru-cache';

const held = (cache, keys: string) => [...keys].filter((key) => cache.has(key)).join('');

test('the least recently used value is evicted, but none that is pinned', () => {
  const cache = new LruCache(30, { pinned: () => ['p'] });
  for (const key of 'pab') cache.set(key, new Uint8Array(10));
  cache.get('a');
  cache.set('c', new Uint8Array(10));
  expect(held(cache, 'pabc')).toBe('pac');
});

test('the newest value stays, even if it exceeds the capacity', () => {
  const cache = new LruCache(30);
  cache.set('a', new Uint8Array(10));
  cache.set('b', { nested: [new Float32Array(10)] });
  expect([held(cache, 'ab'), cache.sizeOf('b')]).toEqual(['b', 40]);
});

test('with a size of 1 each, the capacity counts entries, and a key that is set again counts once', () => {
  const cache = new LruCache(3, { sizeOf: () => 1 });
  for (const key of 'abcad') cache.set(key, key);
  expect(held(cache, 'abcd')).toBe('acd');
});
