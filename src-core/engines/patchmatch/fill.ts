import { hash } from '../../numeric/random';
import type { SourceMap } from '../../image/source-map';
import type { Arena } from '../../runtime/arena';
import { copyTarget, type Target } from './nnf/target';
import {
  selectSources,
  upsampleNnf,
  updateReusePenalty,
  initRandomNnf,
  initShiftedNnf,
  createReusePenalty,
  runSerial,
  patchMatchPass,
  vote,
  type Matching,
  type Passes,
  type Search,
} from './nnf/matching';
import { consensusOf, lowestEnergy, merge } from './attempts';
import { recordUncertainty } from './uncertainty';
import {
  COARSE_STEP,
  EFFORTS,
  FREE_USES,
  REUSE_COST,
  SEARCHES,
  costWeightsAt,
  type Effort,
  type Quality,
} from './effort';
import { holeTarget, rimFirst } from './hole-target';
import { record } from './record';
import type { Region } from './regions';
import { bestShifts } from './shifts';
import { homeOf, levelsAt, buildRegionPyramids, type Task } from './region-pyramids';

export interface Fill {
  task: Task;
  map: SourceMap;
  /** Written for each pixel of the photo that is filled: see `recordUncertainty`. */
  uncertainty: Uint8Array;
  quality: Quality;
  seed: number;
}

interface Observer {
  checkpoint(): void;
  /** Called as the work goes on. `sketch` writes the fill as it stands into the map. */
  advance?(fraction: number, sketch: () => void): void;
}

/** The attempts are merged this many levels below the coarsest, where their details begin to differ at random. */
const CONTESTED_LEVELS = 2;
/** A region is too slender for one shift to suit it if its box is more than this times its radius squared. */
const COMPACT = 64;

/** One level's work: how to match a target there, and a seed for each purpose. */
interface Step {
  blank: Target;
  on(target: Target): Matching;
  seedOf(purpose: number): number;
}

/** Fills one region of the map, from the coarsest level to the finest. */
export function* fillRegion(arena: Arena, fill: Fill, region: Region, { checkpoint, advance }: Observer): Passes {
  const { task, map } = fill;
  const { box } = region;
  const effort = EFFORTS[fill.quality];
  const pyramids = buildRegionPyramids(arena, task, region, checkpoint);
  const coarsest = pyramids.usable.length - 1;
  const affordable = (level: number) =>
    level === 0 || level < coarsest - CONTESTED_LEVELS
      ? 1
      : Math.max(1, Math.floor((effort.attemptPixels * (pyramids.view.reduction << level) ** 2) / region.area));

  let attempts: Target[] = [];
  for (let level = coarsest; level >= 0; level--) {
    const isFinest = level === 0 && coarsest > 0;
    const { features, source } = levelsAt(arena, pyramids, level, attempts[0], checkpoint);
    const costs = costWeightsAt(level, coarsest - level, task.source !== undefined);
    const step: Step = {
      blank: holeTarget(arena, pyramids, features, level, isFinest ? effort.finestStep : COARSE_STEP),
      on: (target) => ({ arena, target, source, costs, home: homeOf(pyramids, level) }),
      seedOf: (purpose) => hash(fill.seed, box.x, box.y, 64 * purpose + level),
    };
    const { blank, on, seedOf } = step;
    const write = (choices: Int32Array) =>
      record(map, task, region, pyramids, level, on(attempts[0]), choices, checkpoint);

    if (level === coarsest) attempts = yield* start(step, Math.min(effort.attempts, affordable(level)), effort);
    else if (isFinest) attempts = yield* descend(step, attempts, SEARCHES.finest, effort.finestRounds);
    else attempts = yield* descend(step, attempts, SEARCHES.coarse, effort.rounds);

    if (level === 0) {
      yield* refine(on(blank), SEARCHES.rim, effort.rimRounds, seedOf(-1));
      return write(yield* selectSources(on(blank)));
    }
    if (attempts.length > 1 && affordable(level - 1) > 1) {
      attempts = lowestEnergy(arena, attempts, Math.min(affordable(level - 1), Math.ceil(attempts.length / 2) + 1));
    } else if (attempts.length > 1) {
      const isCompact = box.width * box.height <= COMPACT * region.radius ** 2;
      if (isCompact) attempts.push(...(yield* copyWhole(step, effort, checkpoint)));
      const consensus = consensusOf(arena, attempts);
      recordUncertainty(arena, fill.uncertainty, task.hole, region, pyramids, level, blank, consensus);
      const [best] = lowestEnergy(arena, attempts, 1);
      yield* merge(on(best), attempts, consensus, seedOf(-1));
      attempts = [best];
    }
    advance?.(2 ** -level, () => {
      const release = arena.mark();
      write(runSerial(selectSources(on(attempts[0])), checkpoint));
      release();
    });
  }
}

/** A lone attempt needs no copy of the blank target. */
function targets({ blank, on }: Step, count: number): Target[] {
  return count === 1 ? [blank] : Array.from({ length: count }, () => copyTarget(on(blank).arena, blank));
}

/** Attempts from random matches. */
function* start(step: Step, count: number, effort: Effort): Passes<Target[]> {
  const attempts = targets(step, count);
  for (const [k, target] of attempts.entries()) {
    const matching = step.on(target);
    const seed = step.seedOf(k);
    initRandomNnf(matching, hash(seed, -1));
    yield patchMatchPass(step.on(rimFirst(matching.arena, target)), SEARCHES.first, seed, true);
    yield vote(matching);
    yield* refine(matching, SEARCHES.coarse, effort.coarsestRounds, seed);
  }
  return attempts;
}

/** Attempts that carry on those of the level above. */
function* descend(step: Step, parents: Target[], search: Search, rounds: number): Passes<Target[]> {
  const attempts = targets(step, parents.length);
  for (const [k, target] of attempts.entries()) {
    const matching = step.on(target);
    upsampleNnf(matching, parents[k]);
    yield vote(matching);
    yield* refine(matching, search, rounds, step.seedOf(k));
  }
  return attempts;
}

/** Attempts that each begin with one offset for the whole hole. */
function* copyWhole({ blank, on, seedOf }: Step, effort: Effort, checkpoint: () => void): Passes<Target[]> {
  const { arena, source } = on(blank);
  const attempts: Target[] = [];
  for (const [k, shift] of bestShifts(arena, blank, source, effort.shifts, checkpoint).entries()) {
    const target = copyTarget(arena, blank);
    initShiftedNnf(on(target), shift);
    yield vote(on(target));
    yield* refine(on(target), SEARCHES.coarse, effort.rounds, seedOf(effort.attempts + k));
    attempts.push(target);
  }
  return attempts;
}

function* refine(matching: Matching, search: Search, rounds: number, seed: number): Passes {
  const { arena, source } = matching;
  const release = arena.mark();
  const reusePenalty = search === SEARCHES.coarse ? createReusePenalty(arena, source) : undefined;
  for (let round = 0; round < rounds; round++) {
    if (reusePenalty) updateReusePenalty(matching, reusePenalty, REUSE_COST, FREE_USES);
    yield patchMatchPass({ ...matching, reusePenalty }, search, hash(seed, round), round % 2 === 1);
    yield vote(matching);
  }
  release();
}
