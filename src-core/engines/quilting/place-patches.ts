import type { Box } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import { MIN_PARALLEL_COST, subtask, type Work } from '../../runtime/work';
import { updateUsage, type Quilt } from './quilt';
import patchKernel, { createScratch } from './quilt-patch.kernel';
import seamCostKernel from './quilt-seam-costs.kernel';
import { groupIntoRounds, windowsOnWorstSeams, type Site } from './sites';

/** At most this many threads place patches at once, as each needs scratch memory. */
const MAX_THREADS = 16;
/** For each pass of repairs, the side of its windows in pitches, and their number for each covering site. */
const REPAIR_PASSES = [
  { scale: 0.7, perSite: 0.7 },
  { scale: 0.4, perSite: 1.3 },
];
/** Seam costs are summed in square blocks, this many to a pitch. */
const BLOCKS_PER_PITCH = 6;
/** The fraction of the time that covering takes, for reporting progress. */
const COVERING_TIME = 0.7;

/**
 * Places a patch at each site, and then tries ever smaller ones over the worst seams (Kwatra's refinement).
 * `confine` moves a repair's window away from pixels that must not change.
 */
export async function placePatches(
  arena: Arena,
  quilt: Quilt,
  sites: Site[],
  work: Work,
  confine = (window: Box) => window,
): Promise<void> {
  const { width, height, pitch, wrap } = quilt;
  const cost = width * height;
  const repairs = REPAIR_PASSES.map(({ scale, perSite }) => {
    const side = Math.max(4, Math.round(scale * pitch));
    // A window that wraps must not overlap itself.
    const size = { width: Math.min(side, wrap.x ? width : side), height: Math.min(side, wrap.y ? height : side) };
    return { size, count: Math.ceil(perSite * sites.length) };
  });
  const sizes = [...sites.map(({ window }) => window), ...repairs.map(({ size }) => size)];
  const largestArea = sizes.reduce((most, size) => Math.max(most, size.width * size.height), 0);
  const threads = cost >= MIN_PARALLEL_COST ? MAX_THREADS : 1;
  const scratches = Array.from({ length: threads }, () => createScratch(arena, largestArea));
  const locks = arena.zeros(Int32Array, threads);

  async function placeAll(all: Site[], work: Work): Promise<void> {
    let done = 0;
    for (const round of groupIntoRounds(quilt, all)) {
      await work.parallelFor(patchKernel, { quilt, sites: round, scratches, locks }, round.length, { cost });
      for (const { window } of round) updateUsage(quilt, window);
      done += round.length;
      work.progress(done / all.length);
    }
  }

  await placeAll(sites, subtask(work, 0, COVERING_TIME));

  const blockSize = Math.ceil(pitch / BLOCKS_PER_PITCH);
  const columns = Math.ceil(width / blockSize);
  const rows = Math.ceil(height / blockSize);
  const seamCosts = { quilt, blockSize, columns, sums: arena.take(Float32Array, columns * rows) };
  const progressAt = (pass: number) => COVERING_TIME + ((1 - COVERING_TIME) * pass) / repairs.length;
  let key = sites.length;
  for (const [pass, { size, count }] of repairs.entries()) {
    seamCosts.sums.fill(0);
    await work.parallelFor(seamCostKernel, seamCosts, rows, { cost });
    const windows = windowsOnWorstSeams(seamCosts, size, count);
    const repairSites = windows.map((window) => ({ window: confine(window), key: key++ }));
    await placeAll(repairSites, subtask(work, progressAt(pass), progressAt(pass + 1)));
  }
}
