// A decision tree, for neighbourhoods too large for a table. It is grown greedily: each node splits on one neighbour's
// colour, for as long as that shortens the description.
import { hashUnit } from '../../numeric/random';
import { adaptiveLength } from './code-length';
import { caseFromCounts, nearestFirst, neighboursOf } from './rule';
import type { Case, IndexedImage, Condition, NeighbourhoodSize } from './rule';

export const TREE_EXTENTS = [1, 2, 3, 6, 12];

/** Keeps a case short enough to read. */
const MAX_TREE_DEPTH = 32;

/** The samples, one under another, and the cells among them to learn from. */
interface Examples {
  colours: Uint8Array;
  stride: number;
  positions: Int32Array;
}

/** At most `limit` cells, evenly spaced, whose whole neighbourhood lies inside their sample. */
export function chooseExamples(samples: IndexedImage[], { rows, radius }: NeighbourhoodSize, limit: number): Examples {
  const stride = Math.max(...samples.map(({ width }) => width));
  const colours = new Uint8Array(stride * samples.reduce((sum, { height }) => sum + height, 0));
  const inside = ({ width, height }: IndexedImage) => Math.max(0, width - 2 * radius) * Math.max(0, height - rows);
  const step = Math.max(1, samples.reduce((sum, sample) => sum + inside(sample), 0) / limit);
  const positions: number[] = [];
  let top = 0;
  for (const sample of samples) {
    const { width, height } = sample;
    for (let y = 0; y < height; y++)
      colours.set(sample.colours.subarray(y * width, (y + 1) * width), (top + y) * stride);
    const across = width - 2 * radius;
    for (let i = 0; (i + 1) * step <= inside(sample); i++) {
      // Jittered, or the step could alias with a repeating pattern.
      const at = Math.floor(i * step + Math.floor(step) * hashUnit(0, i));
      positions.push((top + rows + Math.floor(at / across)) * stride + radius + (at % across));
    }
    top += height;
  }
  return { colours, stride, positions: Int32Array.from(positions) };
}

/** Cases that cover every neighbourhood, commonest first, and their description length in bits a cell. */
export function fitTree(examples: Examples, size: NeighbourhoodSize, colourCount: number, checkpoint: () => void) {
  const { colours, stride } = examples;
  const positions = examples.positions.slice();
  const neighbours = neighboursOf(size, true).sort(nearestFirst);
  const offsets = Int32Array.from(neighbours, ({ x, up }) => x - up * stride);
  const block = colourCount ** 2;
  // The nats that a split costs: to code the neighbour and the threshold, and a bit for each child.
  const splitLength = Math.log(neighbours.length * Math.max(1, colourCount - 1)) + 2 * Math.LN2;
  const cases: Case[] = [];
  let length = 0;

  /** Counts by neighbour, then the neighbour's colour, then the cell's own. */
  function countPairs(from: number, to: number): Int32Array {
    const counts = new Int32Array(offsets.length * block);
    for (let i = from; i < to; i++) {
      if (i % 4096 === 0) checkpoint();
      const position = positions[i];
      for (let n = 0, at = colours[position]; n < offsets.length; n++, at += block) {
        counts[at + colours[position + offsets[n]] * colourCount]++;
      }
    }
    return counts;
  }

  function growNode(from: number, to: number, counts: Int32Array, when: Condition[], treeDepth: number): void {
    checkpoint();
    const totals = new Int32Array(colourCount);
    for (let i = 0; i < block; i++) totals[i % colourCount] += counts[i];
    const whole = adaptiveLength(totals, 0, colourCount);
    const split = treeDepth < MAX_TREE_DEPTH && bestSplit(counts, totals, whole - splitLength);
    if (!split) {
      length += whole;
      cases.push(caseFromCounts(when.toSorted(nearestFirst), totals));
      return;
    }
    length += splitLength;
    const { neighbour, last } = split;
    let middle = from;
    for (let i = from; i < to; i++) {
      const position = positions[i];
      if (colours[position + offsets[neighbour]] > last) continue;
      positions[i] = positions[middle];
      positions[middle++] = position;
    }
    // Only the smaller side is counted. The other is what remains.
    const darkIsSmaller = middle - from < to - middle;
    const smaller = darkIsSmaller ? countPairs(from, middle) : countPairs(middle, to);
    for (let i = 0; i < counts.length; i++) counts[i] -= smaller[i];
    const { x, up } = neighbours[neighbour];
    const known = when.find((other) => other.x === x && other.up === up) ?? { x, up, from: 0, to: colourCount - 1 };
    const others = when.filter((other) => other !== known);
    growNode(from, middle, darkIsSmaller ? smaller : counts, [...others, { ...known, to: last }], treeDepth + 1);
    growNode(middle, to, darkIsSmaller ? counts : smaller, [...others, { ...known, from: last + 1 }], treeDepth + 1);
  }

  growNode(0, positions.length, countPairs(0, positions.length), [], 0);
  return { cases: cases.sort((a, b) => b.seen - a.seen), score: length / Math.LN2 / positions.length };
}

/** The split with the shortest code, if any beats `shortest`. Its dark side has the colours up to `last`. */
function bestSplit(counts: Int32Array, totals: Int32Array, shortest: number) {
  const colourCount = totals.length;
  const dark = totals.slice();
  const light = totals.slice();
  let best: { neighbour: number; last: number } | undefined;
  for (let neighbour = 0; neighbour < counts.length / colourCount ** 2; neighbour++) {
    for (let colour = 0; colour < colourCount; colour++) {
      dark[colour] = 0;
      light[colour] = totals[colour];
    }
    for (let last = 0, at = neighbour * colourCount ** 2; last < colourCount - 1; last++) {
      let moved = 0;
      for (let colour = 0; colour < colourCount; colour++, at++) {
        moved += counts[at];
        dark[colour] += counts[at];
        light[colour] -= counts[at];
      }
      if (moved === 0) continue;
      const length = adaptiveLength(dark, 0, colourCount) + adaptiveLength(light, 0, colourCount);
      if (length >= shortest) continue;
      shortest = length;
      best = { neighbour, last };
    }
  }
  return best;
}
