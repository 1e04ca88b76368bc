import type { Arena } from '../../runtime/arena';
import { Auction } from './auction';

/** The pixels that a small change of the offsets could hand to another texture. */
interface CloseCalls {
  pixels: Uint32Array;
  /** Of the whole picture. */
  priorities: Int16Array[];
  /** The textures that take part. */
  present: number[];
  /** How many of the pixels each texture should get, and by how many it may miss. */
  wanted: number[];
  slack: number;
  /** Once an offset has moved this far, other pixels are close calls too. */
  band: number;
}

const MOST_ROUNDS = 60;
const LONGEST_MOVE = 4096;

/** Gives each texture in turn the offset that meets its count, until all counts hold. Tells who has the pixels then. */
export function balance(arena: Arena, calls: CloseCalls, offsets: Int32Array, checkpoint: () => void) {
  const { pixels, priorities, present, wanted, band, slack } = calls;
  const auction = new Auction(arena, pixels.length, offsets);
  const lot = { priorities: priorities.map((all) => pick(all, pixels, arena.take(Int16Array, pixels.length))) };
  const limit = Math.min(band, LONGEST_MOVE);
  const histogram = arena.take(Uint32Array, 2 * limit + 2);

  /** Moves the offsets of a group alike, until it has the sum of its counts. */
  function adjust(group: number[]): void {
    checkpoint();
    const rivals = present.filter((k) => !group.includes(k));
    auction.countLeads(lot, group, rivals, histogram);
    const due = group.reduce((sum, k) => sum + wanted[k], 0);
    const move = nearestMove(histogram, due, limit);
    for (const k of group) offsets[k] += move;
  }

  const start = offsets.slice();
  for (let round = 1; ; round++) {
    const before = offsets.slice();
    // Of two textures only one moves, so that a larger share always holds the pixels of a smaller one.
    for (const k of present.length === 2 ? [present[1]] : present) adjust([k]);
    const moves = offsets.map((offset, k) => offset - before[k]);
    if (round > 1 && present.length > 2) adjust(risingTogether(present, moves));
    const counts = wanted.map(() => 0);
    auction.award(lot, present, -1, counts);
    const isMet = counts.every((count, k) => Math.abs(count - wanted[k]) <= slack);
    const isOut = present.some((k) => Math.abs(offsets[k] - start[k]) >= band);
    if (isMet || isOut || round === MOST_ROUNDS || moves.every((move) => move === 0)) {
      return { owners: auction.owners, counts };
    }
  }
}

export function pick<Values extends Int16Array | Uint8Array>(all: Values, pixels: Uint32Array, into: Values): Values {
  for (let i = 0; i < pixels.length; i++) into[i] = all[pixels[i]];
  return into;
}

/**
 * The textures above the widest gap between the last moves. Those that border mostly on each other only outbid each
 * other by small steps, and have to move as one to win anything from the rest.
 */
function risingTogether(present: number[], moves: Int32Array): number[] {
  const sorted = [...present].sort((a, b) => moves[a] - moves[b]);
  const gaps = sorted.slice(1).map((k, i) => moves[k] - moves[sorted[i]]);
  return sorted.slice(gaps.indexOf(Math.max(...gaps)) + 1);
}

/** Bin `limit + m` counts the pixels that a move of m would just win. Of equally good moves, this is the shortest. */
function nearestMove(histogram: Uint32Array, wanted: number, limit: number): number {
  let [won, last] = [histogram[0], 0];
  while (last < 2 * limit && won + histogram[last + 1] / 2 <= wanted) won += histogram[++last];
  // With its count still beyond either end, it has to go on, even through a gap.
  if (last === 2 * limit && won + 0.5 <= wanted) return limit;
  if (won - 0.5 > wanted && won === histogram[0]) return -limit;
  while (last > limit && histogram[last] === 0) last--;
  return last - limit;
}
