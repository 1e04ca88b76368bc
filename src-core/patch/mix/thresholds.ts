import { sharedArray } from '../../work/shared';
import { balance } from './balance';
import { baseOf, compete, NO_BID } from './bids';

/** Textures that compete for pixels. A pixel goes to the one whose priority plus offset is highest, or the first such. */
export interface Contest {
  priorities: Int16Array[];
  /** 0 where a pixel is free, and otherwise the texture that has it already, counted from 1. */
  painted?: Uint8Array;
}

export interface Division {
  /** Each pixel's texture, counted from 1. */
  owners: Uint8Array;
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
const BLOCK = 4096;
/** The part of the picture by which a share may be off. Two textures always get the nearest possible. */
const TOLERANCE = 2e-4;
const MOST_ATTEMPTS = 8;

/**
 * Finds the offsets that give each texture its fraction of the free pixels: the dual of a transport problem.
 * Each stage starts from the offsets of a smaller sample, so only the close calls have to be looked at twice.
 */
export function divide(contest: Contest, fractions: number[], checkpoint: () => void): Division {
  const area = contest.priorities[0].length;
  const offsets = new Int32Array(fractions.length);
  let band = WHOLE_RANGE;
  for (const size of SAMPLE_SIZES.filter((size) => 2 * size <= area)) {
    settle(sampleOf(contest, size), fractions, offsets, band, new Uint8Array(size), checkpoint);
    band = Math.ceil(BAND / Math.sqrt(size));
  }
  const owners = sharedArray(Uint8Array, area);
  return { owners, offsets, counts: settle(contest, fractions, offsets, band, owners, checkpoint) };
}

/** One pixel from each of `size` even runs. Golden-ratio steps keep them from lining up with rows of bricks. */
function sampleOf(contest: Contest, size: number): Contest {
  const run = contest.priorities[0].length / size;
  const pixels = new Uint32Array(size);
  for (let i = 0; i < size; i++) pixels[i] = (i + (Math.imul(i, 0x9e3779b9) >>> 0) / 2 ** 32) * run;
  const painted = contest.painted && Uint8Array.from(pixels, (pixel) => contest.painted![pixel]);
  return { priorities: pick(contest.priorities, pixels), painted };
}

function pick(priorities: Int16Array[], pixels: Uint32Array): Int16Array[] {
  return priorities.map((all) => {
    const picked = new Int16Array(pixels.length);
    for (let i = 0; i < pixels.length; i++) picked[i] = all[pixels[i]];
    return picked;
  });
}

function settle(
  contest: Contest,
  fractions: number[],
  offsets: Int32Array,
  band: number,
  owners: Uint8Array,
  checkpoint: () => void,
): number[] {
  const present = fractions.flatMap((fraction, k) => (fraction > 0 ? [k] : []));
  for (let attempt = 1; ; attempt++, band = Math.min(WHOLE_RANGE, 4 * band)) {
    const { close, counts } = award(contest, present, offsets, band, owners, checkpoint);
    if (present.length < 2) return [...counts];
    const free = counts.reduce((sum, count) => sum + count, close.length);
    const wanted = fractions.map((fraction, k) => fraction * free - counts[k]);
    const priorities = pick(contest.priorities, close);
    const before = offsets.slice();
    const slack = Math.max(1, TOLERANCE * owners.length, 0.05 * Math.sqrt(owners.length));
    const winners = balance({ priorities, present, wanted, band, slack }, offsets, checkpoint);
    for (let i = 0; i < close.length; i++) {
      owners[close[i]] = winners[i] + 1;
      counts[winners[i]]++;
    }
    // A lead of more than `band` outlasts any smaller change, so every other pixel still has the right owner.
    const moves = present.map((k) => offsets[k] - before[k]);
    if (Math.max(...moves) - Math.min(...moves) < band || attempt === MOST_ATTEMPTS) return [...counts];
  }
}

/** Fills `owners`. Gives the free pixels that were won by at most `band`, and each texture's count of the others. */
function award(
  { priorities, painted }: Contest,
  present: number[],
  offsets: Int32Array,
  band: number,
  owners: Uint8Array,
  checkpoint: () => void,
) {
  const [best, second] = [new Int32Array(BLOCK), new Int32Array(BLOCK)];
  const counts = new Uint32Array(priorities.length);
  let close = new Uint32Array(16 * BLOCK);
  let length = 0;
  for (let start = 0; start < owners.length; start += BLOCK) {
    checkpoint();
    const end = Math.min(owners.length, start + BLOCK);
    best.fill(NO_BID);
    second.fill(NO_BID);
    for (const k of present) compete(priorities[k].subarray(start, end), baseOf(k, offsets), best, second);
    if (length + BLOCK > close.length) {
      const longer = new Uint32Array(2 * close.length);
      longer.set(close);
      close = longer;
    }
    for (let pixel = start, i = 0; pixel < end; pixel++, i++) {
      const winner = ~best[i] & 7;
      owners[pixel] = winner + 1;
      if (painted !== undefined && painted[pixel] !== 0) owners[pixel] = painted[pixel];
      else if ((best[i] - second[i]) >> 3 <= band) close[length++] = pixel;
      else counts[winner]++;
    }
  }
  return { close: close.subarray(0, length), counts };
}
