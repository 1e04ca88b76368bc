import { wholeOf } from '../../image/box';
import { healSources, type HealTask } from '../../image/heal-task';
import { maskBounds } from '../../image/mask';
import { withMaps } from '../../image/picture';
import { seamCorrection } from '../../image/seams/correction';
import { createSourceMap, type Collage, type SeamCorrection } from '../../image/source-map';
import { Arena } from '../../work/arena';
import { sharedArray } from '../../work/shared';
import { stage, type Work } from '../../work/work';
import { runHere, runSpread } from '../matching';
import type { Quality } from './effort';
import { fillRegion, type Fill } from './fill';
import kernel from './heal-regions.kernel';
import { evenLighting } from './lighting';
import { findRegions, type Region } from './regions';

/** Less hole than this is filled before other threads could help. */
const SPREAD_AREA = 2 ** 16;
/** Setting a region's stage costs about as much as filling this many pixels. */
const STAGE_AREA = 2 ** 12;
/** A deeper region has all threads to itself, one pass at a time, and is shown as it forms. */
const DEEP = 64;
/** Shallow regions are shared out whole, about this much hole at a time, with progress and a preview between. */
const BATCH_AREA = 2 ** 20;
/** A seam's correction fades over this many depths of the hole. Any further, and small errors would add up. */
const REACH = 8;
const LEAST_REACH = 50;
/** A fill from another picture keeps its own colour beyond about this share of the hole's depth. */
const FOREIGN_REACH = 0.2;
/** Low, so that an object which the hole clips does not bleed into the fill. */
const EDGE = 0.23;

export async function heal(healTask: HealTask, quality: Quality, seed: number, work: Work): Promise<Collage> {
  const { photo, hole, source, allowed, bounds } = healTask;
  const regions = findRegions(hole, bounds, work.checkpoint);
  const boxes = regions.map(({ box }) => box);
  const map = createSourceMap(photo, boxes);
  const task = {
    ...healTask,
    photo: withMaps(photo, []),
    source: source && withMaps(source, []),
    allowedBounds: (allowed && maskBounds(allowed)) ?? wholeOf(source ?? photo),
  };
  const fill = { task, map, doubt: sharedArray(Uint8Array, hole.samples.length), quality, seed };
  const collage = { map, sources: healSources(healTask) };

  const total = costOf(regions);
  let done = 0;
  for (const batch of batchesOf(regions)) {
    const part = stage(work, done / total, (done += costOf(batch)) / total);
    if (batch.length > 1) await work.spread(kernel, { fill, regions: batch }, batch.length);
    else await fillAlone(fill, batch[0], collage, part);
    part.progress(1);
    if (done < total) work.preview(() => collage);
  }
  return { ...collage, correctSeams: blending(healTask, regions, fill.doubt) };
}

function costOf(regions: Region[]): number {
  return regions.reduce((sum, { area }) => sum + area + STAGE_AREA, 0);
}

function batchesOf(regions: Region[]): Region[][] {
  const shallow = regions.filter(({ depth }) => depth < DEEP);
  if (costOf(shallow) < SPREAD_AREA) return regions.map((region) => [region]);
  const batches = regions.filter(({ depth }) => depth >= DEEP).map((region) => [region]);
  let room = 0;
  for (const region of shallow) {
    if (room <= 0) {
      batches.push([]);
      room = BATCH_AREA;
    }
    batches.at(-1)!.push(region);
    room -= costOf([region]);
  }
  return batches;
}

async function fillAlone(fill: Fill, region: Region, collage: Collage, work: Work): Promise<void> {
  const advance = (fraction: number, sketch: () => void) => {
    work.progress(fraction);
    if (region.depth >= DEEP) work.preview(() => (sketch(), collage));
  };
  const arena = new Arena();
  try {
    const passes = fillRegion(arena, fill, region, { checkpoint: work.checkpoint, advance });
    if (region.area < SPREAD_AREA) runHere(passes, work.checkpoint);
    else await runSpread(passes, work);
  } finally {
    arena.close();
  }
}

function blending(task: HealTask, regions: Region[], doubt: Uint8Array): SeamCorrection {
  const { hole, hidden, source } = task;
  const guides = healSources(task);
  const barred = [[hole, hidden]];
  const deepest = regions.reduce((most, { depth }) => Math.max(most, depth), 0);
  const reach = source ? Math.max(1, FOREIGN_REACH * deepest) : Math.max(LEAST_REACH, REACH * deepest);
  const correctSeams = seamCorrection({ guides, barred, edge: EDGE, reach });
  if (source) return correctSeams;
  return async (gathered, sources, map, work, role) => {
    await correctSeams(gathered, sources, map, work, role);
    for (const region of regions) evenLighting(gathered, task, doubt, region, work.checkpoint);
  };
}
