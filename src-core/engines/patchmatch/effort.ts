import type { Search, CostWeights } from './nnf/matching';

export type Quality = 'draft' | 'good' | 'best';

/** How hard the engine tries. A round is a PatchMatch pass and a vote. */
export interface Effort {
  /** Independent attempts at the coarsest level. The worse ones are dropped at each level, and the rest are merged. */
  attempts: number;
  /** The most pixels of hole, over all attempts, that a level may hold. It bounds the cost of long, thin holes. */
  attemptPixels: number;
  /** Further attempts that join just before the merge, each a copy of one whole place: see `bestShifts`. */
  shifts: number;
  coarsestRounds: number;
  rounds: number;
  /** The same for the level at which large pieces are chosen, and those below. */
  loneRounds: number;
  finestRounds: number;
  /** Further rounds at full size, for the patches on the rim alone. */
  rimRounds: number;
  /** The distance between patches at full size. */
  finestStep: number;
  /** How many shifts are aligned in each cell, in the search for a repeat. */
  repeatTries: number;
  /** About how many large pieces compete with the fill: see montage/. */
  pieces: number;
}

export const EFFORTS: Record<Quality, Effort> = {
  draft: {
    attempts: 2,
    shifts: 1,
    attemptPixels: 2 ** 12,
    coarsestRounds: 4,
    rounds: 2,
    loneRounds: 2,
    finestRounds: 1,
    rimRounds: 0,
    finestStep: 4,
    repeatTries: 3,
    pieces: 0,
  },
  good: {
    attempts: 6,
    shifts: 3,
    attemptPixels: 2 ** 14,
    coarsestRounds: 5,
    rounds: 3,
    loneRounds: 2,
    finestRounds: 1,
    rimRounds: 3,
    finestStep: 3,
    repeatTries: 7,
    pieces: 36,
  },
  best: {
    attempts: 24,
    shifts: 12,
    attemptPixels: 2 ** 17,
    coarsestRounds: 8,
    rounds: 8,
    loneRounds: 8,
    finestRounds: 3,
    rimRounds: 8,
    finestStep: 2,
    repeatTries: 24,
    pieces: 120,
  },
};

export const COARSE_STEP = 2;

/** The cost of copying a place once more than `FREE_USES` times. It stops one dull patch from filling a hole. */
export const REUSE_COST = 0.4;
export const FREE_USES = 1.25;

export type Round = Search & { penalisesReuse?: true };

export const SEARCHES = {
  first: { searchRadius: 8, randomSamples: 16 },
  coarse: { searchRadius: 8, randomSamples: 4, penalisesReuse: true },
  finest: { searchRadius: 8, randomSamples: 0 },
  rim: { searchRadius: 16, randomSamples: 8, minWeight: 0.25 },
  /** Only measures the matches at hand, and lets them spread. */
  propagateOnly: { searchRadius: 0, randomSamples: 0 },
} satisfies Record<string, Round>;

const COARSE_COSTS: CostWeights = {
  chroma: 0.8,
  fineTexture: 3.5,
  texture: 0.7,
  biasTolerance: 0.7,
  costFloor: 30,
  distanceCost: 0.08,
  coherence: 0.8,
  rimRelaxation: 1.4,
  majorityBonus: 0.15,
  noveltyRelaxation: 2,
};

/** At full size a shift in colour is all but free, as the seam correction will remove it. */
const FINEST_COSTS: CostWeights = {
  ...COARSE_COSTS,
  fineTexture: 1,
  texture: 1,
  biasTolerance: 0.9,
  rimRelaxation: 2.2,
  coherence: 0.1,
};

/** `halvings` counts up to the coarsest level. Another picture has no place that is nearer than the rest. */
export function costWeightsAt(level: number, halvings: number, fromOtherPicture: boolean): CostWeights {
  const costs = level === 0 ? FINEST_COSTS : COARSE_COSTS;
  return { ...costs, distanceCost: fromOtherPicture ? 0 : costs.distanceCost / 2 ** halvings };
}
