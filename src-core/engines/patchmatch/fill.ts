import { hash } from '../../numeric/random';
import type { SourceMap } from '../../image/source-map';
import type { Arena } from '../../runtime/arena';
import { copyCanvas, type Canvas } from './nnf/canvas';
import {
  choose,
  inherit,
  priceRepeats,
  scatter,
  shiftCells,
  createCrowd,
  runHere,
  sweep,
  vote,
  type Matching,
  type Passes,
  type Search,
} from './nnf/matching';
import { consensusOf, fittest, merge } from './attempts';
import { recordDoubt } from './doubt';
import { COARSE_STEP, EFFORTS, FREE_USES, REPEAT_COST, SEARCHES, tasteAt, type Effort, type Quality } from './effort';
import { holeCanvas, rimFirst } from './hole-canvas';
import { record } from './record';
import type { Region } from './regions';
import { bestShifts } from './shifts';
import { homeOf, levelsAt, setStage, type Task } from './stage';

export interface Fill {
  task: Task;
  map: SourceMap;
  /** Written for each pixel of the photo that is filled: see `recordDoubt`. */
  doubt: Uint8Array;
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
/** A region is too slender for one shift to suit it if its box is more than this times its depth squared. */
const COMPACT = 64;

/** One level's work: how to match a canvas there, and a seed for each purpose. */
interface Step {
  blank: Canvas;
  on(canvas: Canvas): Matching;
  seedOf(purpose: number): number;
}

/** Fills one region of the map, from the coarsest level to the finest. */
export function* fillRegion(arena: Arena, fill: Fill, region: Region, { checkpoint, advance }: Observer): Passes {
  const { task, map } = fill;
  const { box } = region;
  const effort = EFFORTS[fill.quality];
  const stage = setStage(arena, task, region, checkpoint);
  const coarsest = stage.usable.length - 1;
  const affordable = (depth: number) =>
    depth === 0 || depth < coarsest - CONTESTED_LEVELS
      ? 1
      : Math.max(1, Math.floor((effort.attemptPixels * (stage.view.shrink << depth) ** 2) / region.area));

  let attempts: Canvas[] = [];
  for (let depth = coarsest; depth >= 0; depth--) {
    const isFinest = depth === 0 && coarsest > 0;
    const { level, source } = levelsAt(arena, stage, depth, attempts[0], checkpoint);
    const taste = tasteAt(depth, coarsest - depth, task.source !== undefined);
    const step: Step = {
      blank: holeCanvas(arena, stage, level, depth, isFinest ? effort.finestStep : COARSE_STEP),
      on: (canvas) => ({ arena, canvas, source, taste, home: homeOf(stage, depth) }),
      seedOf: (purpose) => hash(fill.seed, box.x, box.y, 64 * purpose + depth),
    };
    const { blank, on, seedOf } = step;
    const write = (choices: Int32Array) =>
      record(map, task, region, stage, depth, on(attempts[0]), choices, checkpoint);

    if (depth === coarsest) attempts = yield* start(step, Math.min(effort.attempts, affordable(depth)), effort);
    else if (isFinest) attempts = yield* descend(step, attempts, SEARCHES.finest, effort.finestRounds);
    else attempts = yield* descend(step, attempts, SEARCHES.coarse, effort.rounds);

    if (depth === 0) {
      yield* refine(on(blank), SEARCHES.rim, effort.rimRounds, seedOf(-1));
      return write(yield* choose(on(blank)));
    }
    if (attempts.length > 1 && affordable(depth - 1) > 1) {
      attempts = fittest(arena, attempts, Math.min(affordable(depth - 1), Math.ceil(attempts.length / 2) + 1));
    } else if (attempts.length > 1) {
      const isCompact = box.width * box.height <= COMPACT * region.depth ** 2;
      if (isCompact) attempts.push(...(yield* copyWhole(step, effort, checkpoint)));
      const consensus = consensusOf(arena, attempts);
      recordDoubt(arena, fill.doubt, task.hole, region, stage, depth, blank, consensus);
      const [best] = fittest(arena, attempts, 1);
      yield* merge(on(best), attempts, consensus, seedOf(-1));
      attempts = [best];
    }
    advance?.(2 ** -depth, () => {
      const release = arena.mark();
      write(runHere(choose(on(attempts[0])), checkpoint));
      release();
    });
  }
}

/** A lone attempt needs no copy of the blank canvas. */
function canvases({ blank, on }: Step, count: number): Canvas[] {
  return count === 1 ? [blank] : Array.from({ length: count }, () => copyCanvas(on(blank).arena, blank));
}

/** Attempts from random matches. */
function* start(step: Step, count: number, effort: Effort): Passes<Canvas[]> {
  const attempts = canvases(step, count);
  for (const [k, canvas] of attempts.entries()) {
    const [matching, seed] = [step.on(canvas), step.seedOf(k)];
    scatter(matching, hash(seed, -1));
    yield sweep(step.on(rimFirst(matching.arena, canvas)), SEARCHES.first, seed, true);
    yield vote(matching);
    yield* refine(matching, SEARCHES.coarse, effort.coarsestRounds, seed);
  }
  return attempts;
}

/** Attempts that carry on those of the level above. */
function* descend(step: Step, parents: Canvas[], search: Search, rounds: number): Passes<Canvas[]> {
  const attempts = canvases(step, parents.length);
  for (const [k, canvas] of attempts.entries()) {
    const matching = step.on(canvas);
    inherit(matching, parents[k]);
    yield vote(matching);
    yield* refine(matching, search, rounds, step.seedOf(k));
  }
  return attempts;
}

/** Attempts that each begin as one piece. */
function* copyWhole({ blank, on, seedOf }: Step, effort: Effort, checkpoint: () => void): Passes<Canvas[]> {
  const { arena, source } = on(blank);
  const attempts: Canvas[] = [];
  for (const [k, shift] of bestShifts(arena, blank, source, effort.shifts, checkpoint).entries()) {
    const canvas = copyCanvas(arena, blank);
    shiftCells(on(canvas), shift);
    yield vote(on(canvas));
    yield* refine(on(canvas), SEARCHES.coarse, effort.rounds, seedOf(effort.attempts + k));
    attempts.push(canvas);
  }
  return attempts;
}

function* refine(matching: Matching, search: Search, rounds: number, seed: number): Passes {
  const { arena, source } = matching;
  const release = arena.mark();
  const crowd = search === SEARCHES.coarse ? createCrowd(arena, source) : undefined;
  for (let round = 0; round < rounds; round++) {
    if (crowd) priceRepeats(matching, crowd, REPEAT_COST, FREE_USES);
    yield sweep({ ...matching, crowd }, search, hash(seed, round), round % 2 === 1);
    yield vote(matching);
  }
  release();
}
