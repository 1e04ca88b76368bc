import type { Arena } from '../../runtime/arena';
import { Auction } from './auction';
import { balance, pick } from './balance';

/** Textures that compete for pixels. A pixel goes to the one whose priority plus offset is highest, or the first such. */
export interface Contest {
  priorities: Int16Array[];
  /** 0 where a pixel is free, and otherwise the texture that has it already, counted from 1. */
  painted?: Uint8Array;
}

interface Division {
  offsets: Int32Array;
  /** How many of the free pixels each texture got. */
  counts: number[];
}

/** Wider than any difference between two priorities. */
const WHOLE_RANGE = 2 ** 17;
/** The solution for this many pixels, spread over the picture, is the start for the next number. */
const SAMPLE_SIZES = [2 ** 11, 2 ** 15];
/** Pixels are close calls within BAND / sqrt(n) of a border that was found from n pixels. */
const BAND = 12_000;
const BLOCK = 8192;
/** The part of the picture by which a share may be off. Two textures always get the nearest possible. */
const TOLERANCE = 3e-4;
const MOST_ATTEMPTS = 8;

/** Ever larger samples of a contest, and last all of it. */
export function stagesOf(contest: Contest): Contest[] {
  const area = contest.priorities[0].length;
  return [...SAMPLE_SIZES.filter((size) => 2 * size <= area).map((size) => sampleOf(contest, size)), contest];
}

/**
 * Finds the offsets that give each texture its fraction of the free pixels: the dual of a transport problem.
 * Each stage starts from the offsets of a smaller sample, so only the close calls have to be looked at twice.
 * `owners` gets each pixel's texture, counted from 1.
 */
export function divide(
  arena: Arena,
  stages: Contest[],
  fractions: number[],
  owners: Uint8Array,
  checkpoint: () => void,
): Division {
  const solver = { arena, fractions, offsets: new Int32Array(fractions.length), checkpoint };
  let band = WHOLE_RANGE;
  let counts: number[] = [];
  for (const stage of stages) {
    const size = stage.priorities[0].length;
    counts = settle(solver, stage, band, owners.subarray(0, size));
    band = Math.ceil(BAND / Math.sqrt(size));
  }
  return { offsets: solver.offsets, counts };
}

/** Fills `owners` by offsets that were found from other pixels of the same picture. */
export function award(arena: Arena, contest: Contest, fractions: number[], offsets: Int32Array, owners: Uint8Array) {
  awardAll({ arena, fractions, offsets, checkpoint() {} }, contest, presentIn(fractions), -1, owners);
}

const presentIn = (fractions: number[]) => fractions.flatMap((fraction, k) => (fraction > 0 ? [k] : []));

interface Solver {
  arena: Arena;
  fractions: number[];
  offsets: Int32Array;
  checkpoint(): void;
}

/** One pixel from each of `size` even runs. Golden-ratio steps keep them from lining up with rows of bricks. */
export function sampleOf({ priorities, painted }: Contest, size: number): Contest {
  const run = priorities[0].length / size;
  const pixels = new Uint32Array(size);
  for (let i = 0; i < size; i++) pixels[i] = (i + (Math.imul(i, 0x9e3779b9) >>> 0) / 2 ** 32) * run;
  return {
    priorities: priorities.map((all) => pick(all, pixels, new Int16Array(size))),
    painted: painted && pick(painted, pixels, new Uint8Array(size)),
  };
}

/** Corrects the offsets and fills `owners`. Gives each texture's count of the free pixels. */
function settle(solver: Solver, contest: Contest, band: number, owners: Uint8Array): number[] {
  const { arena, fractions, offsets, checkpoint } = solver;
  const present = presentIn(fractions);
  // A small sample is not worth solving more closely than it stands for the picture.
  const slack = Math.max(1, TOLERANCE * owners.length, 0.05 * Math.sqrt(owners.length));
  for (let attempt = 1; ; attempt++, band = Math.min(WHOLE_RANGE, 4 * band)) {
    const release = arena.mark();
    const { pixels, counts } = awardAll(solver, contest, present, band, owners);
    if (present.length < 2) return counts;
    const free = counts.reduce((sum, count) => sum + count, pixels.length);
    const wanted = fractions.map((fraction, k) => fraction * free - counts[k]);
    const before = offsets.slice();
    const calls = { pixels, priorities: contest.priorities, present, wanted, band, slack };
    const balanced = balance(arena, calls, offsets, checkpoint);
    for (let i = 0; i < pixels.length; i++) owners[pixels[i]] = balanced.owners[i];
    release();
    // A lead of more than `band` outlasts any smaller change, so every other pixel still has the right owner.
    const moves = present.map((k) => offsets[k] - before[k]);
    if (Math.max(...moves) - Math.min(...moves) < band || attempt === MOST_ATTEMPTS) {
      return counts.map((count, k) => count + balanced.counts[k]);
    }
  }
}

/** Fills `owners`. Gives the free pixels that were won by at most `band`, and each texture's count of the others. */
function awardAll(
  solver: Solver,
  { priorities, painted }: Contest,
  present: number[],
  band: number,
  owners: Uint8Array,
) {
  const { arena } = solver;
  const auction = new Auction(arena, BLOCK, solver.offsets);
  const counts = priorities.map(() => 0);
  // Only the pages that are written take memory.
  const pixels = arena.take(Uint32Array, owners.length);
  const release = arena.mark();
  let length = 0;
  for (let start = 0; start < owners.length; start += BLOCK) {
    solver.checkpoint();
    const end = Math.min(owners.length, start + BLOCK);
    const lot = {
      priorities: priorities.map((all) => arena.copyIn(all.subarray(start, end))),
      painted: painted && arena.copyIn(painted.subarray(start, end)),
    };
    const close = auction.award(lot, present, band, counts);
    release();
    for (let i = 0; i < close.length; i++) pixels[length++] = start + close[i];
    owners.set(auction.owners.subarray(0, end - start), start);
  }
  return { pixels: pixels.subarray(0, length), counts };
}
