import type { Search, Taste } from './nnf/matching';

export type Quality = 'draft' | 'good' | 'best';

/** How hard the engine tries. A round is a sweep and a vote. */
export interface Effort {
  /** Independent attempts at the coarsest level. The worse half is dropped at each level, and the rest are merged. */
  attempts: number;
  /** The most pixels of hole, over all attempts, that a level may hold. It bounds the cost of long, thin holes. */
  attemptPixels: number;
  /** Further attempts that join just before the merge, each a copy of one whole place: see `bestShifts`. */
  shifts: number;
  coarsestRounds: number;
  rounds: number;
  finestRounds: number;
  /** Further rounds at full size, for the cells on the rim alone. */
  rimRounds: number;
  /** The distance between cells at full size. */
  finestStep: number;
}

export const EFFORTS: Record<Quality, Effort> = {
  draft: {
    attempts: 2,
    shifts: 1,
    attemptPixels: 2 ** 12,
    coarsestRounds: 4,
    rounds: 2,
    finestRounds: 1,
    rimRounds: 0,
    finestStep: 4,
  },
  good: {
    attempts: 8,
    shifts: 4,
    attemptPixels: 2 ** 14,
    coarsestRounds: 5,
    rounds: 3,
    finestRounds: 1,
    rimRounds: 4,
    finestStep: 3,
  },
  best: {
    attempts: 24,
    shifts: 12,
    attemptPixels: 2 ** 17,
    coarsestRounds: 8,
    rounds: 8,
    finestRounds: 3,
    rimRounds: 8,
    finestStep: 2,
  },
};

export const COARSE_STEP = 2;

/** The cost of copying a place once more than `FREE_USES` times. It stops one dull patch from filling a hole. */
export const REPEAT_COST = 0.4;
export const FREE_USES = 1.25;

export const SEARCHES = {
  first: { reach: 8, jumps: 16 },
  coarse: { reach: 8, jumps: 4 },
  finest: { reach: 8, jumps: 0 },
  rim: { reach: 16, jumps: 16, leastWeight: 0.25 },
  /** Only measures the matches at hand, and lets them spread. */
  still: { reach: 0, jumps: 0 },
} satisfies Record<string, Search>;

const COARSE_TASTE: Taste = {
  chroma: 0.8,
  fineGrain: 3.5,
  grain: 0.7,
  tolerance: 0.7,
  floor: 30,
  nearness: 0.08,
  coherence: 0.8,
  rimFreedom: 1.4,
  conformity: 0.15,
};

/** At full size a shift in colour is all but free, as the seam correction will remove it. */
const FINEST_TASTE: Taste = {
  ...COARSE_TASTE,
  fineGrain: 1,
  grain: 1,
  tolerance: 0.9,
  rimFreedom: 2.2,
  coherence: 0.1,
};

/** `halvings` counts up to the coarsest level. Another picture has no place that is nearer than the rest. */
export function tasteAt(depth: number, halvings: number, fromOtherPicture: boolean): Taste {
  const taste = depth === 0 ? FINEST_TASTE : COARSE_TASTE;
  return { ...taste, nearness: fromOtherPicture ? 0 : taste.nearness / 2 ** halvings };
}
