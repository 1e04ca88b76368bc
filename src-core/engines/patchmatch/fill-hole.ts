import { wholeOf, type Point } from '../../numeric/box';
import { healSources, type HealTask } from '../heal-task';
import { maskBounds } from '../../image/mask';
import { withMaps } from '../../image/picture';
import { createSourceMap, type Collage, type SourceMap } from '../../image/source-map';
import { createWarpField } from '../../image/warp';
import { Arena } from '../../runtime/arena';
import { sharedArray } from '../../runtime/shared-memory';
import { subtask, type Work } from '../../runtime/work';
import { runParallel } from './nnf/matching';
import type { Quality } from './effort';
import { fillRegion, type Fill } from './fill';
import kernel from './heal-regions.kernel';
import { createFindings, readFindings, type Findings } from './findings';
import { findRegions, type Region } from './regions';
import { MAX_LABELS } from './structure/claims';
import { MIN_CURVE_RADIUS, type StructureOutput } from './structure/structure';

/** Less hole than this is filled before other threads could help. */
const PARALLEL_AREA = 2 ** 15;
/** Filling a pixel costs about as much as visiting this many. */
const VISITS = 2 ** 10;
/** Building a region's pyramids costs about as much as filling this many pixels. */
const SET_UP_AREA = 2 ** 12;
/**
 * A region of a larger radius has all threads to itself, one pass at a time, and is shown as it forms. Much of its work
 * cannot be shared, so it does so only if it has this area, or this fraction of the whole hole.
 */
const LARGE_RADIUS = 64;
const HUGE_AREA = 2 ** 18;
const DOMINANT = 0.7;
/** Smaller regions go to other threads whole, about this much hole at a time, with progress and a preview between. */
const BATCH_AREA = 2 ** 20;

export interface Filled {
  map: SourceMap;
  regions: Region[];
  /** For each pixel of the regions' boxes: see `recordUncertainty`. */
  uncertainty: Uint8Array;
  findings: Findings;
}

export interface FillOptions {
  quality: Quality;
  seed: number;
  /** Edges that the artist has drawn. */
  lines?: Point[][];
  /** Leaves out lines and repeats, so that the map has no warps. */
  shiftsOnly?: boolean;
}

/** Finds a source for each pixel of the hole, region by region. */
export async function fillHole(
  healTask: HealTask,
  { quality, seed, lines = [], shiftsOnly }: FillOptions,
  work: Work,
): Promise<Filled> {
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
  const fill = { task, map, uncertainty: sharedArray(Uint8Array, hole.samples.length), lines, quality, seed };
  const collage = { map, sources: healSources(healTask) };

  const total = costOf(regions);
  let done = 0;
  const written: StructureOutput[] = [];
  const hasStructure = ({ radius }: Region) =>
    !shiftsOnly && !source && (radius >= MIN_CURVE_RADIUS || lines.length > 0);
  for (const batch of batchesOf(regions)) {
    const part = subtask(work, done / total, (done += costOf(batch)) / total);
    const outputs = batch.map((region) =>
      hasStructure(region) ? { field: createWarpField(region.box, MAX_LABELS), findings: createFindings() } : undefined,
    );
    if (batch.length > 1)
      await work.parallelFor(kernel, { fill, regions: batch, outputs }, batch.length, { cost: VISITS * costOf(batch) });
    else await fillAlone(fill, batch[0], outputs[0], collage, part);
    for (const output of outputs) if (output?.field.patches[1]) written.push(output);
    part.progress(1);
    if (done < total) work.preview(() => collage);
  }
  if (written.length > 0) map.warps = { input: 1, fields: written.map(({ field }) => field) };
  return {
    map,
    regions,
    uncertainty: fill.uncertainty,
    findings: readFindings(written.map(({ findings }) => findings)),
  };
}

function costOf(regions: Region[]): number {
  return regions.reduce((sum, { area }) => sum + area + SET_UP_AREA, 0);
}

function batchesOf(regions: Region[]): Region[][] {
  const total = costOf(regions);
  const isAlone = ({ radius, area }: Region) => radius >= LARGE_RADIUS && area > Math.min(HUGE_AREA, DOMINANT * total);
  // The largest go first, so that no thread is left with one of them at the end.
  const small = regions.filter((region) => !isAlone(region)).sort((a, b) => b.area - a.area);
  if (costOf(small) < PARALLEL_AREA) return regions.map((region) => [region]);
  const batches = regions.filter(isAlone).map((region) => [region]);
  let room = 0;
  for (const region of small) {
    if (room <= 0) {
      batches.push([]);
      room = BATCH_AREA;
    }
    batches.at(-1)!.push(region);
    room -= costOf([region]);
  }
  return batches;
}

async function fillAlone(
  fill: Fill,
  region: Region,
  output: StructureOutput | undefined,
  collage: Collage,
  work: Work,
): Promise<void> {
  const advance = (fraction: number, writeMap: () => void) => {
    work.progress(fraction);
    if (region.radius >= LARGE_RADIUS) work.preview(() => (writeMap(), collage));
  };
  const arena = new Arena();
  try {
    const passes = fillRegion(arena, fill, region, output, { checkpoint: work.checkpoint, advance });
    await runParallel(passes, work);
  } finally {
    arena.close();
  }
}
