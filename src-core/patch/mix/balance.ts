import { baseOf, compete, NO_BID } from './bids';

/** The pixels that a small change of the offsets could hand to another texture. */
export interface CloseCalls {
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

/** Gives each texture in turn the offset that meets its count, until all counts hold. Returns the winners, from 0. */
export function balance(calls: CloseCalls, offsets: Int32Array, checkpoint: () => void): Uint8Array {
  const { priorities, present, wanted, band, slack } = calls;
  const { length } = priorities[0];
  const [best, rivals, ours] = [0, 1, 2].map(() => new Int32Array(length).fill(NO_BID));
  for (const k of present) compete(priorities[k], baseOf(k, offsets), best, rivals);
  const limit = Math.min(band, LONGEST_MOVE);
  const histogram = new Uint32Array(2 * limit + 2);

  /** The highest bid of some textures for each pixel. */
  function highestOf(textures: number[], into: Int32Array): void {
    checkpoint();
    const members = textures.reduce((bits, k) => bits | (1 << k), 0);
    const [theirs, bases] = [textures.map((k) => priorities[k]), textures.map((k) => baseOf(k, offsets))];
    for (let i = 0; i < length; i++) {
      let highest = best[i];
      if (((members >> (~highest & 7)) & 1) === 0) {
        highest = NO_BID;
        for (let j = 0; j < theirs.length; j++) highest = Math.max(highest, (theirs[j][i] << 3) + bases[j]);
      }
      into[i] = highest;
    }
  }

  /** Moves the offsets of a group alike, until it has the sum of its counts. */
  function adjust(group: number[]): void {
    const others = present.filter((k) => !group.includes(k));
    highestOf(group, ours);
    highestOf(others, rivals);
    histogram.fill(0);
    for (let i = 0; i < length; i++) {
      const needed = ((rivals[i] - ours[i]) >> 3) + 1;
      histogram[Math.min(2 * limit + 1, Math.max(0, needed + limit))]++;
    }
    const due = group.reduce((sum, k) => sum + wanted[k], 0);
    const move = nearestMove(histogram, due, limit);
    for (const k of group) offsets[k] += move;
    for (let i = 0; i < length; i++) best[i] = Math.max(rivals[i], ours[i] + 8 * move);
  }

  const winners = new Uint8Array(length);
  const start = offsets.slice();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = offsets.slice();
    // Of two textures only one moves, so that a larger share always holds the pixels of a smaller one.
    for (const k of present.length === 2 ? [present[1]] : present) adjust([k]);
    const moves = offsets.map((offset, k) => offset - before[k]);
    if (round > 0 && present.length > 2) adjust(risingTogether(present, moves));
    const misses = [...wanted];
    for (let i = 0; i < length; i++) misses[(winners[i] = ~best[i] & 7)]--;
    if (moves.every((move) => move === 0) || misses.every((miss) => Math.abs(miss) <= slack)) break;
    if (present.some((k) => Math.abs(offsets[k] - start[k]) >= band)) break;
  }
  return winners;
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
