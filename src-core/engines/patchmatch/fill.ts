import type { SourceMap } from '../../image/source-map';
import type { Point } from '../../numeric/box';
import { hash } from '../../numeric/random';
import type { Arena } from '../../runtime/arena';
import { consensusOf, lowestEnergy, merge } from './attempts';
import { COARSE_STEP, costWeightsAt, EFFORTS, SEARCHES, type Quality } from './effort';
import { holeTarget, spanMembrane } from './hole-target';
import { runSerial, selectSources, type Passes } from './nnf/matching';
import type { Target } from './nnf/target';
import { hasChoice, measurePriors, priorAt, type Priors } from './priors/priors';
import { record } from './record';
import {
  buildRegionPyramids,
  coarsestLevelFor,
  homeOf,
  levelsAt,
  type RegionPyramids,
  type Task,
} from './region-pyramids';
import { measureHole, type Region } from './regions';
import { attemptsFromAbove, attemptsFromRandom, attemptsFromShifts, refine, rematch, type LevelWork } from './rounds';
import { recordClaims } from './structure/claims';
import { Structure, type StructureOutput } from './structure/structure';
import { recordUncertainty } from './uncertainty';

export interface Fill {
  task: Task;
  map: SourceMap;
  /** Written for each pixel of the photo that is filled: see `recordUncertainty`. */
  uncertainty: Uint8Array;
  /** Edges that the artist has drawn, in the photo. */
  lines: Point[][];
  quality: Quality;
  seed: number;
}

interface Observer {
  checkpoint(): void;
  /** Called as the work goes on. `writeMap` writes the fill as it stands into the map, for a preview. */
  advance?(fraction: number, writeMap: () => void): void;
}

/** Attempts are merged this many levels below the coarsest, where their details begin to differ at random. */
const LEVELS_OF_ATTEMPTS = 2;
/** A region is too slender for one shift to suit it if its box is more than this times its radius squared. */
const COMPACT = 64;
/** The first level must offer this many usual patches for each pixel of the hole, until the hole has this radius. */
const MIN_CHOICE = 0.25;
const MAX_FIRST_RADIUS = 16;
/** Above this level, joints and gaps of a usual width are lost. */
const BLIND_LEVEL = 3;
/** How many of the coarsest levels drawn lines stand in for. */
const LAYOUT_LEVELS = 2;
/** The lines account for what stands out on the rim, so more of it costs this many times as much. */
const STEERED_NOVELTY = 6;

/**
 * Fills one region of the map. Lines and repeats claim what they can, and go into `output`. PatchMatch fills the rest,
 * from the coarsest level to the finest.
 */
export function* fillRegion(
  arena: Arena,
  fill: Fill,
  region: Region,
  output: StructureOutput | undefined,
  { checkpoint, advance }: Observer,
): Passes {
  const { task, map } = fill;
  const { box } = region;
  const effort = EFFORTS[fill.quality];
  const pyramids = buildRegionPyramids(arena, task, region, checkpoint);
  const { reduction } = pyramids.view;
  const seed = hash(fill.seed, box.x, box.y);
  // From here on, the hole's size is in pixels of the finest level.
  const whole = { radius: region.radius / reduction, area: region.area / reduction ** 2 };
  const priors = task.source ? undefined : measurePriors(arena, pyramids, whole.radius, seed, checkpoint);
  const setting = { ...whole, priors, lines: fill.lines, effort, seed };
  const structure =
    output && pyramids.pyramid === pyramids.sourcePyramid
      ? new Structure(arena, pyramids, setting, checkpoint)
      : undefined;
  const writeClaims = () =>
    output &&
    structure &&
    !structure.isEmpty &&
    recordClaims(structure.claims, pyramids, fill, output.field, checkpoint);
  const unclaimed = () => {
    const { area, radius } = measureHole(arena, pyramids.wanted[0], pyramids.box, checkpoint);
    // What lies between the claims still has a layout at the coarser levels, unless only slivers are left.
    return { area, radius: Math.min(whole.radius, 4 * radius) };
  };
  let hole = output && structure?.begin(output.findings) ? unclaimed() : whole;
  if (hole.area === 0) return void writeClaims();
  if (structure?.isSteered) {
    // The artist's lines are the layout. The coarsest levels, and the offsets that suit the rim, would carry them on
    // straight as well.
    priors?.offsets.fill(1);
    priors?.novelty.set(priors.novelty.map((cost) => STEERED_NOVELTY * cost));
    hole = { ...hole, radius: hole.radius / 2 ** LAYOUT_LEVELS };
  }

  const pieceLevel = structure?.pieceLevel ?? 0;
  const coarsest = Math.max(pieceLevel, firstLevel(arena, pyramids, hole, priors, checkpoint));
  // Large pieces do for their level what further attempts would, unless the level above shows too little.
  const mergeLevel = Math.max(
    1,
    coarsest - LEVELS_OF_ATTEMPTS,
    Math.min(coarsest, pieceLevel + (pieceLevel < BLIND_LEVEL ? 1 : 0)),
  );
  /** How many attempts a level has room for. */
  const affordable = (level: number) =>
    level < mergeLevel ? 1 : Math.max(1, Math.floor((effort.attemptPixels * 4 ** level) / hole.area));

  let attempts: Target[] = [];
  for (let level = coarsest; level >= 0; level--) {
    const isFinest = level === 0 && coarsest > 0;
    const { features, source } = levelsAt(arena, pyramids, level, attempts[0], checkpoint);
    const costs = costWeightsAt(
      level,
      Math.max(coarsest, coarsestLevelFor(whole.radius)) - level,
      task.source !== undefined,
    );
    const prior = priors && priorAt(arena, priors, level);
    const work: LevelWork = {
      initial: holeTarget(arena, pyramids, features, level, isFinest ? effort.finestStep : COARSE_STEP),
      matchingOf: (target) => ({ arena, target, source, costs, prior, home: homeOf(pyramids, level) }),
      seedOf: (attempt) => hash(seed, level, attempt),
    };
    const { initial, matchingOf } = work;
    if (level === coarsest && level > 0) spanMembrane(arena, initial, hole.radius / 2 ** level);
    const write = (choices: Int32Array) => {
      record(map, task, region, pyramids, level, matchingOf(attempts[0]), choices, checkpoint);
      writeClaims();
    };

    if (level === coarsest)
      attempts = yield* attemptsFromRandom(work, Math.min(effort.attempts, affordable(level)), effort);
    else if (isFinest) attempts = yield* attemptsFromAbove(work, attempts, SEARCHES.finest, effort.finestRounds);
    else
      attempts = yield* attemptsFromAbove(
        work,
        attempts,
        SEARCHES.coarse,
        level <= pieceLevel && level < mergeLevel ? effort.loneRounds : effort.rounds,
      );

    if (level === 0) {
      yield* refine(matchingOf(initial), SEARCHES.rim, effort.rimRounds, work.seedOf(-1));
      return write(yield* selectSources(matchingOf(initial)));
    }
    if (attempts.length > 1 && affordable(level - 1) > 1) {
      // The better half, and one more, go on to the next level.
      attempts = lowestEnergy(arena, attempts, Math.min(affordable(level - 1), Math.ceil(attempts.length / 2) + 1));
    } else if (attempts.length > 1) {
      // The next level has room for one only, so they are merged here.
      const isCompact = box.width * box.height <= COMPACT * region.radius ** 2;
      if (isCompact) attempts.push(...(yield* attemptsFromShifts(work, effort, checkpoint)));
      const consensus = consensusOf(arena, attempts);
      // A surface spanned over drawn lines would smear them into their ground.
      if (!structure?.isSteered)
        recordUncertainty(arena, fill.uncertainty, task.hole, region, pyramids, level, initial, consensus);
      const [best] = lowestEnergy(arena, attempts, 1);
      yield* merge(matchingOf(best), attempts, consensus, work.seedOf(-1));
      attempts = [best];
    }
    if (level === structure?.pieceLevel && structure.placePieces(attempts[0], features, prior)) {
      if (unclaimed().area === 0) return void writeClaims();
      attempts = [yield* rematch(work, attempts[0], holeTarget(arena, pyramids, features, level, COARSE_STEP))];
    }
    advance?.(2 ** -level, () => {
      const release = arena.mark();
      write(runSerial(selectSources(matchingOf(attempts[0])), checkpoint));
      release();
    });
  }
}

/**
 * The coarsest level, unless too few whole patches fit beside the hole there. The fill would then start from far and
 * unlike places, and keep them.
 */
function firstLevel(
  arena: Arena,
  pyramids: RegionPyramids,
  { radius, area }: Pick<Region, 'radius' | 'area'>,
  priors: Priors | undefined,
  checkpoint: () => void,
): number {
  let level = Math.min(pyramids.usable.length - 1, coarsestLevelFor(radius));
  for (; priors && level > 1 && radius / 2 ** level < MAX_FIRST_RADIUS; level--) {
    const release = arena.mark();
    const { source } = levelsAt(arena, pyramids, level, undefined, checkpoint);
    const isEnough = hasChoice(arena, priors, level, source, (MIN_CHOICE * area) / 4 ** level);
    release();
    if (isEnough) break;
  }
  return level;
}
