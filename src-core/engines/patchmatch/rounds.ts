// The ways in which an attempt at one level begins, and the rounds of matching and voting that improve it.
import { hash } from '../../numeric/random';
import { FREE_USES, REUSE_COST, SEARCHES, type Effort, type Round } from './effort';
import { withUnknownLowered } from './hole-target';
import {
  createReusePenalty,
  initNnfFrom,
  initRandomNnf,
  initShiftedNnf,
  patchMatchPass,
  updateReusePenalty,
  upsampleNnf,
  vote,
  type Matching,
  type Passes,
} from './nnf/matching';
import { copyTarget, type Target } from './nnf/target';
import { bestShifts } from './shifts';

/** What the attempts of one level have in common. */
export interface LevelWork {
  /** The known pixels, with a smooth interpolation in the hole. */
  initial: Target;
  matchingOf(target: Target): Matching;
  /** A seed for each attempt. Negative ones are for what follows the attempts. */
  seedOf(attempt: number): number;
}

/** A lone attempt needs no copy of the initial target. */
function targets({ initial, matchingOf }: LevelWork, count: number): Target[] {
  return count === 1 ? [initial] : Array.from({ length: count }, () => copyTarget(matchingOf(initial).arena, initial));
}

export function* attemptsFromRandom(work: LevelWork, count: number, effort: Effort): Passes<Target[]> {
  const attempts = targets(work, count);
  for (const [k, target] of attempts.entries()) {
    const matching = work.matchingOf(target);
    const seed = work.seedOf(k);
    initRandomNnf(matching, hash(seed, -1));
    yield patchMatchPass(work.matchingOf(withUnknownLowered(matching.arena, target)), SEARCHES.first, seed, true);
    yield vote(matching);
    yield* refine(matching, SEARCHES.coarse, effort.coarsestRounds, seed);
  }
  return attempts;
}

export function* attemptsFromAbove(work: LevelWork, parents: Target[], round: Round, rounds: number): Passes<Target[]> {
  const attempts = targets(work, parents.length);
  for (const [k, target] of attempts.entries()) {
    const matching = work.matchingOf(target);
    upsampleNnf(matching, parents[k]);
    yield vote(matching);
    yield* refine(matching, round, rounds, work.seedOf(k));
  }
  return attempts;
}

/** Each begins with one offset for the whole hole. */
export function* attemptsFromShifts(
  { initial, matchingOf, seedOf }: LevelWork,
  effort: Effort,
  checkpoint: () => void,
): Passes<Target[]> {
  const { arena, source } = matchingOf(initial);
  const attempts: Target[] = [];
  for (const [k, shift] of bestShifts(arena, initial, source, effort.shifts, checkpoint).entries()) {
    const matching = matchingOf(copyTarget(arena, initial));
    initShiftedNnf(matching, shift);
    yield vote(matching);
    yield* refine(matching, SEARCHES.coarse, effort.rounds, seedOf(effort.attempts + k));
    attempts.push(matching.target);
  }
  return attempts;
}

export function* refine(matching: Matching, round: Round, rounds: number, seed: number): Passes {
  const { arena, source } = matching;
  const release = arena.mark();
  const reusePenalty = round.penalisesReuse ? createReusePenalty(arena, source) : undefined;
  for (let k = 0; k < rounds; k++) {
    if (reusePenalty) updateReusePenalty(matching, reusePenalty, REUSE_COST, FREE_USES);
    yield patchMatchPass({ ...matching, reusePenalty }, round, hash(seed, k), k % 2 === 1);
    yield vote(matching);
  }
  release();
}

/** Carries an attempt on after more of its pixels have become known. `known` is the level's new initial target. */
export function* rematch({ matchingOf, seedOf }: LevelWork, attempt: Target, known: Target): Passes<Target> {
  const matching = matchingOf(known);
  initNnfFrom(matching, attempt);
  yield vote(matching);
  yield* refine(matching, SEARCHES.coarse, 1, seedOf(-2));
  return matching.target;
}
