import type { Arena } from '../../runtime/arena';
import { Labeller, NO_NARROW_BAND } from './labeller';

/** The pixels that a small change of the offsets could relabel, as in a narrow-band level set method. */
interface NarrowBand {
  pixels: Uint32Array;
  /** Of the whole picture. */
  priorities: Int16Array[];
  /** The textures that take part. */
  present: number[];
  /** How many of the pixels each texture should get, and by how many it may miss. */
  targets: number[];
  tolerance: number;
  /** Once an offset has moved this far, pixels outside the band could change too. */
  maxLead: number;
}

const MAX_ROUNDS = 60;
const MAX_MOVE = 4096;

/**
 * Coordinate descent on `offsets`, in place: each texture in turn gets the offset that meets its target, which is a
 * quantile read from a histogram, until all targets hold. Returns the band's labels and each texture's count of them.
 */
export function solveNarrowBand(arena: Arena, narrowBand: NarrowBand, offsets: Int32Array, checkpoint: () => void) {
  const { pixels, priorities, present, targets, maxLead, tolerance } = narrowBand;
  const labeller = new Labeller(arena, pixels.length, offsets);
  const block = {
    priorities: priorities.map((all) => gatherPixels(all, pixels, arena.take(Int16Array, pixels.length))),
  };
  const limit = Math.min(maxLead, MAX_MOVE);
  const histogram = arena.take(Uint32Array, 2 * limit + 2);

  /** Moves the offsets of a group alike, until it has the sum of its targets. */
  function adjust(group: number[]): void {
    checkpoint();
    const rivals = present.filter((k) => !group.includes(k));
    labeller.histogramMoves(block, group, rivals, histogram);
    const target = group.reduce((sum, k) => sum + targets[k], 0);
    const move = nearestMove(histogram, target, limit);
    for (const k of group) offsets[k] += move;
  }

  const start = offsets.slice();
  for (let round = 1; ; round++) {
    const before = offsets.slice();
    // Of two textures only one moves, so that a larger share always holds the pixels of a smaller one.
    for (const k of present.length === 2 ? [present[1]] : present) adjust([k]);
    const moves = offsets.map((offset, k) => offset - before[k]);
    if (round > 1 && present.length > 2) adjust(risingTogether(present, moves));
    const counts = targets.map(() => 0);
    labeller.label(block, present, NO_NARROW_BAND, counts);
    const isMet = counts.every((count, k) => Math.abs(count - targets[k]) <= tolerance);
    const hasLeftBand = present.some((k) => Math.abs(offsets[k] - start[k]) >= maxLead);
    if (isMet || hasLeftBand || round === MAX_ROUNDS || moves.every((move) => move === 0)) {
      return { labels: labeller.labels, counts };
    }
  }
}

export function gatherPixels<Values extends Int16Array | Uint8Array>(
  all: Values,
  pixels: Uint32Array,
  into: Values,
): Values {
  for (let i = 0; i < pixels.length; i++) into[i] = all[pixels[i]];
  return into;
}

/**
 * The textures above the widest gap between the last round's moves. Textures that border mostly on each other only take
 * pixels from each other, in small steps, so coordinate descent crawls. Moved as a group, they gain from the rest.
 */
function risingTogether(present: number[], moves: Int32Array): number[] {
  const sorted = [...present].sort((a, b) => moves[a] - moves[b]);
  const gaps = sorted.slice(1).map((k, i) => moves[k] - moves[sorted[i]]);
  return sorted.slice(gaps.indexOf(Math.max(...gaps)) + 1);
}

/** The move whose cumulative count is nearest to `target`, or the shortest such. Bin `limit + m` is a move of m. */
function nearestMove(histogram: Uint32Array, target: number, limit: number): number {
  let won = histogram[0];
  let last = 0;
  while (last < 2 * limit && won + histogram[last + 1] / 2 <= target) won += histogram[++last];
  // A target beyond either end of the histogram takes the longest move, even across empty bins.
  if (last === 2 * limit && won + 0.5 <= target) return limit;
  if (won - 0.5 > target && won === histogram[0]) return -limit;
  while (last > limit && histogram[last] === 0) last--;
  return last - limit;
}
