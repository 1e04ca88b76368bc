import { findOperation } from '#core/operations/list';
import { MAX_SEED } from '#core/operations/parameters';
import type { Step } from '#core/project/document';

export function isSeeded({ operation }: Step): boolean {
  return !findOperation(operation).ignoresSeed;
}

export function seedAfter(seed: number, count = 1): number {
  return (seed + count) % (MAX_SEED + 1);
}
