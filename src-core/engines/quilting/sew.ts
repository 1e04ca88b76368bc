import type { Box } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import { MIN_PARALLEL_COST, subtask, type Work } from '../../runtime/work';
import { takeStock, type Quilt, type Site } from './quilt';
import pieces, { createBench } from './quilt-pieces.kernel';
import survey from './quilt-survey.kernel';
import { inRounds, worstPlaces } from './sites';

const BENCHES = 16;
/** The side of each pass's windows in pitches, and their number for each first piece. */
const REPAIRS = [
  { scale: 0.7, amount: 0.7 },
  { scale: 0.4, amount: 1.3 },
];
/** The first pieces' share of the time. */
const FIRST_SHARE = 0.7;

/**
 * Lays a piece at each site, and then ever smaller ones over the worst seams.
 * `confine` moves a repair's window off what must stay as it is.
 */
export async function sew(arena: Arena, quilt: Quilt, sites: Site[], work: Work, confine = (window: Box) => window) {
  const { width, height, pitch, wrap } = quilt;
  const repairs = REPAIRS.map(({ scale, amount }) => {
    const side = Math.max(4, Math.round(scale * pitch));
    const size = { width: Math.min(side, wrap.x ? width : side), height: Math.min(side, wrap.y ? height : side) };
    return { size, count: Math.ceil(amount * sites.length) };
  });
  const sizes = [...sites.map(({ window }) => window), ...repairs.map(({ size }) => size)];
  const largest = sizes.reduce((most, size) => Math.max(most, size.width * size.height), 0);
  const benches = Array.from({ length: width * height >= MIN_PARALLEL_COST ? BENCHES : 1 }, () =>
    createBench(arena, largest),
  );
  const busy = arena.zeros(Int32Array, benches.length);

  async function lay(all: Site[], work: Work): Promise<void> {
    let done = 0;
    for (const round of inRounds(quilt, all)) {
      await work.parallelFor(pieces, { quilt, sites: round, benches, busy }, round.length, { cost: width * height });
      for (const { window } of round) takeStock(quilt, window);
      work.progress((done += round.length) / all.length);
    }
  }

  await lay(sites, subtask(work, 0, FIRST_SHARE));
  const side = Math.ceil(pitch / 6);
  const columns = Math.ceil(width / side);
  const job = { quilt, side, columns, sums: arena.take(Float32Array, columns * Math.ceil(height / side)) };
  let key = sites.length;
  for (const [pass, { size, count }] of repairs.entries()) {
    job.sums.fill(0);
    await work.parallelFor(survey, job, Math.ceil(height / side), { cost: width * height });
    const places = worstPlaces(job, size, count).map((window) => ({ window: confine(window), key: key++ }));
    const [from, to] = [pass, pass + 1].map((k) => FIRST_SHARE + ((1 - FIRST_SHARE) * k) / repairs.length);
    await lay(places, subtask(work, from, to));
  }
}
