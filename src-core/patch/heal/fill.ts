import { hash, Random } from '../../image/random';
import type { Arena } from '../../image/seams/arena';
import type { SourceMap } from '../../image/source-map';
import { copyCanvas, inherit, scatter, type Canvas } from '../canvas';
import {
  choose,
  countUse,
  createCrowd,
  runHere,
  sweep,
  vote,
  type Matching,
  type Passes,
  type Search,
} from '../matching';
import type { Source } from '../source';
import { consensusOf, fittest, merge } from './attempts';
import { recordDoubt } from './doubt';
import { COARSE_STEP, EFFORTS, FREE_USES, REPEAT_COST, SEARCHES, tasteAt, type Quality } from './effort';
import { holeCanvas, rimFirst } from './hole-canvas';
import { record } from './record';
import type { Region } from './regions';
import { homeOf, setStage, type Task } from './stage';

export interface Fill {
  task: Task;
  map: SourceMap;
  /** Written for each pixel of the photo that is filled: see `recordDoubt`. */
  doubt: Uint8Array;
  quality: Quality;
  seed: number;
}

export interface Observer {
  checkpoint(): void;
  /** Called as the work goes on. `sketch` writes the fill as it stands into the map. */
  advance?(fraction: number, sketch: () => void): void;
}

/** The attempts are merged this many levels below the coarsest, where their details begin to differ at random. */
const CONTESTED_LEVELS = 2;

/** Fills one region of the map, from the coarsest level to the finest. */
export function* fillRegion(arena: Arena, fill: Fill, region: Region, { checkpoint, advance }: Observer): Passes {
  const { task, map } = fill;
  const effort = EFFORTS[fill.quality];
  const stage = setStage(arena, task, region, checkpoint);
  const coarsest = stage.sources.length - 1;
  const affordable = (depth: number) =>
    depth === 0 || depth < coarsest - CONTESTED_LEVELS
      ? 1
      : Math.max(1, Math.floor((effort.attemptPixels * (stage.view.shrink << depth) ** 2) / region.area));

  let attempts: Canvas[] = [];
  for (let depth = coarsest; depth >= 0; depth--) {
    const isFinest = depth === 0 && coarsest > 0;
    const source = stage.sources[depth];
    const blank = holeCanvas(arena, stage, depth, isFinest ? effort.finestStep : COARSE_STEP);
    const taste = tasteAt(depth, coarsest - depth, task.source !== undefined);
    const on = (canvas: Canvas): Matching => ({ arena, canvas, source, taste, home: homeOf(stage, depth) });
    const seedOf = (purpose: number) => hash(fill.seed, region.box.x, region.box.y, 64 * purpose + depth);
    const write = (choices: Int32Array) => record(map, task, region, stage, depth, attempts[0], choices, checkpoint);

    const parents = attempts;
    const count = parents.length || Math.min(effort.attempts, affordable(depth));
    attempts = count === 1 ? [blank] : Array.from({ length: count }, () => copyCanvas(arena, blank));
    for (const [k, canvas] of attempts.entries()) {
      const matching = on(canvas);
      if (depth === coarsest) {
        scatter(canvas, source, new Random(seedOf(k)));
        yield sweep(on(rimFirst(arena, canvas)), SEARCHES.first, seedOf(k), true);
        yield vote(matching);
        yield* refine(matching, SEARCHES.coarse, effort.coarsestRounds, seedOf(k));
      } else {
        inherit(canvas, source, parents[k]);
        yield vote(matching);
        if (isFinest) yield* refine(matching, SEARCHES.finest, effort.finestRounds, seedOf(k));
        else yield* refine(matching, SEARCHES.coarse, effort.rounds, seedOf(k));
      }
    }

    if (depth === 0) {
      yield* refine(on(blank), SEARCHES.rim, effort.rimRounds, seedOf(-1));
      return write(yield* choose(on(blank)));
    }
    if (count > 1 && affordable(depth - 1) > 1) {
      attempts = fittest(attempts, Math.min(affordable(depth - 1), Math.ceil(count / 2) + 1));
    } else if (count > 1) {
      const consensus = consensusOf(attempts);
      recordDoubt(fill.doubt, task.hole, region, stage, depth, blank, consensus);
      const [best] = fittest(attempts, 1);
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

function* refine(matching: Matching, search: Search, rounds: number, seed: number): Passes {
  const { arena, canvas, source } = matching;
  const release = arena.mark();
  const crowd = search === SEARCHES.coarse ? createCrowd(arena, source).crowd : undefined;
  for (let round = 0; round < rounds; round++) {
    if (crowd) priceRepeats(canvas, source, crowd);
    yield sweep({ ...matching, crowd }, search, hash(seed, round), round % 2 === 1);
    yield vote(matching);
  }
  release();
}

function priceRepeats(canvas: Canvas, source: Source, crowd: Float32Array): void {
  countUse(canvas, source, crowd);
  for (let i = 0; i < crowd.length; i++) if (crowd[i] > 0) crowd[i] = REPEAT_COST * Math.max(0, crowd[i] - FREE_USES);
}
