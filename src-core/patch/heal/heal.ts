import { wholeOf } from '../../image/box';
import { healSources, type HealTask } from '../../image/heal-task';
import { maskBounds } from '../../image/mask';
import { Arena } from '../../image/seams/arena';
import { seamCorrection } from '../../image/seams/correction';
import { createSourceMap, type Collage } from '../../image/source-map';
import { sharedArray } from '../../work/shared';
import type { Work } from '../../work/work';
import { runSpread } from '../matching';
import { fillRegion, type Quality } from './fill';
import { findRegions } from './regions';

export async function heal(healTask: HealTask, quality: Quality, seed: number, work: Work): Promise<Collage> {
  const { photo, hole, hidden, source, allowed, bounds } = healTask;
  const task = { ...healTask, allowedBounds: (allowed && maskBounds(allowed)) ?? wholeOf(source ?? photo) };
  const regions = findRegions(hole, bounds, work.checkpoint);
  const map = {
    ...createSourceMap(
      photo,
      regions.map(({ box }) => box),
    ),
    turn: sharedArray(Uint8Array, hole.samples.length),
  };
  const arena = new Arena();
  try {
    for (const [k, region] of regions.entries()) {
      const release = arena.mark();
      await runSpread(fillRegion(arena, { task, map, quality, seed }, region, work.checkpoint), work);
      release();
      work.progress((k + 1) / regions.length);
    }
  } finally {
    arena.close();
  }
  const sources = healSources(healTask);
  return { map, sources, correctSeams: seamCorrection({ guides: sources, barred: [[hole, hidden]] }) };
}
