import { hash, Random } from '../../image/random';
import type { Arena } from '../../image/seams/arena';
import type { SourceMap } from '../../image/source-map';
import { copyCanvas, floatsOf, inherit, scatter, type Canvas } from '../canvas';
import { CELL_COST, CELL_TURN, CELL_WORDS, IDLE } from '../layout';
import { choose, sweep, vote, type Matching, type Passes } from '../matching';
import { record } from './record';
import type { Region } from './regions';
import { holeCanvas, homeOf, setStage, type Task } from './stage';
import { T } from './tuning';

export type Quality = 'draft' | 'good' | 'best';

export interface Fill {
  task: Task;
  map: SourceMap;
  quality: Quality;
  seed: number;
}

export function* fillRegion(arena: Arena, { task, map, seed }: Fill, region: Region, checkpoint: () => void): Passes {
  const stage = setStage(arena, task, region, checkpoint);
  const coarsest = stage.sources.length - 1;
  let attempts: Canvas[] = [];
  for (let depth = coarsest; depth >= 0; depth--) {
    const source = stage.sources[depth];
    const blank = holeCanvas(arena, stage, depth, depth === 0 && coarsest > 0 ? T.step0 : T.step);
    const { chroma, fineGrain, grain, tolerance, floor, coherence, mirrors, mirrorCost, sayTrust, sayCost } = T;
    const nearness = task.source ? 0 : T.nearness / 2 ** (coarsest - depth);
    const taste = {
      chroma,
      fineGrain,
      grain,
      tolerance,
      floor,
      nearness,
      coherence,
      mirrors,
      mirrorCost,
      sayTrust,
      sayCost,
    };
    const on = (canvas: Canvas): Matching => ({ arena, canvas, source, taste, home: homeOf(stage, depth) });
    const parents = attempts;
    attempts = Array.from({ length: depth === coarsest ? (depth ? T.starts : 1) : parents.length }, () =>
      copyCanvas(arena, blank),
    );
    for (const [k, canvas] of attempts.entries()) {
      const key = hash(seed, region.box.x, region.box.y, 64 * k + depth);
      if (depth === coarsest) scatter(canvas, source, new Random(key));
      else {
        inherit(canvas, source, parents[k]);
        yield vote(on(canvas));
      }
      const rounds = depth === coarsest ? T.coarseRounds : depth === 0 ? T.fineRounds : T.rounds;
      const search = depth === 0 && coarsest > 0 ? { reach: 2, jumps: 0 } : { reach: T.reach, jumps: T.jumps };
      for (let round = 0; round < rounds; round++) {
        if (round === 0 && depth === coarsest) yield sweep(on(canvas), { ...search, jumps: 16 }, key, true);
        yield sweep(on(canvas), search, hash(key, round), round % 2 === 1);
        yield vote(on(canvas));
      }
    }
    if (depth <= Math.max(1, coarsest - T.pick))
      attempts = [attempts.reduce((a, b) => (energy(b) < energy(a) ? b : a))];
    if (depth === 0) record(map, task, region, stage, 0, attempts[0], yield* choose(on(attempts[0])), checkpoint);
  }
}

function energy({ cells }: Canvas): number {
  const floats = floatsOf(cells);
  let sum = 0;
  for (let at = 0; at < cells.length; at += CELL_WORDS)
    if (cells[at + CELL_TURN] !== IDLE) sum += Math.sqrt(floats[at + CELL_COST]);
  return sum;
}
