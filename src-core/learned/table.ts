// The paper's model: a chance for every neighbourhood of h rows by 2k + 1 cells, on a cylinder.
import { wrapped } from './cells';
import { adaptiveLength, printedLength } from './code-length';
import { caseFromCounts, MAX_CASES, neighboursOf, type Case, type Cells, type Reach } from './rule';

export type Criterion = 'adaptive' | 'printed';

/** The paper's h and k run to 3. */
export const TABLE_REACHES = [1, 2, 3];

/** Room for 3x7 in two colours, with the outcome. */
const MAX_INDEX_BITS = 22;

export interface Table extends Reach {
  colourCount: number;
  /** Indexed by the neighbours' colours in reading order and then the cell's own, each in `bitsFor` bits. */
  counts: Int32Array;
}

export function fitsTable({ rows, radius }: Reach, colourCount: number): boolean {
  return (rows * (2 * radius + 1) + 1) * bitsFor(colourCount) <= MAX_INDEX_BITS;
}

export function countTable(samples: Cells[], reach: Reach, colourCount: number, checkpoint: () => void): Table {
  const { rows, radius } = reach;
  const bits = bitsFor(colourCount);
  const rowBits = bits * (2 * radius + 1);
  const [rowMask, mask] = [2 ** rowBits - 1, 2 ** (rowBits * rows) - 1];
  const counts = new Int32Array((mask + 1) << bits);
  for (const { width, height, colours } of samples) {
    // Invariant: `above[x]` is the neighbourhood of cell x in row y.
    const above = new Int32Array(width);
    const ahead = Int32Array.from(above, (_, x) => (x + radius) % width);
    for (let y = 0, row = 0; y < height; y++, row += width) {
      if (y % 256 === 0) checkpoint();
      if (y >= rows) for (let x = 0; x < width; x++) counts[(above[x] << bits) | colours[row + x]]++;
      let run = 0;
      for (let x = -radius; x < radius; x++) run = (run << bits) | colours[row + wrapped(x, width)];
      for (let x = 0; x < width; x++) {
        run = ((run << bits) | colours[row + ahead[x]]) & rowMask;
        above[x] = ((above[x] << rowBits) | run) & mask;
      }
    }
  }
  return { rows, radius, colourCount, counts };
}

/** The description length of the samples, in bits a cell. */
export function scoreTable(table: Table, samples: Cells[], criterion: Criterion): number {
  const { rows, radius, colourCount, counts } = table;
  const printed = criterion === 'printed';
  const codeLength = printed ? printedLength : adaptiveLength;
  // The paper charges log h for the start rows. Told cell by cell, they cannot make a deep rule look cheap.
  const startCells = samples.reduce((sum, { width, height }) => sum + width * Math.min(rows, height), 0);
  let length = Math.log(rows * radius) + (printed ? Math.log(rows) : startCells * Math.log(colourCount));
  forEachSeen(table, (at) => (length += codeLength(counts, at, colourCount)));
  return length / Math.LN2 / samples.reduce((sum, { colours }) => sum + colours.length, 0);
}

/** The commonest neighbourhoods, commonest first. */
export function casesOfTable(table: Table): Case[] {
  const { colourCount, counts } = table;
  const bits = bitsFor(colourCount);
  const conditions = neighboursOf(table).map((neighbour) =>
    Array.from({ length: colourCount }, (_, colour) => ({ ...neighbour, from: colour, to: colour })),
  );
  const found: { at: number; seen: number }[] = [];
  forEachSeen(table, (at, seen) => found.push({ at, seen }));
  return found
    .sort((a, b) => b.seen - a.seen)
    .slice(0, MAX_CASES)
    .map(({ at }) => {
      const when = conditions.map((each, i) => each[(at >> (bits * (conditions.length - i))) & (2 ** bits - 1)]);
      return caseFromCounts(when, counts.subarray(at, at + colourCount));
    });
}

function forEachSeen({ colourCount, counts }: Table, visit: (at: number, seen: number) => void): void {
  const step = 1 << bitsFor(colourCount);
  for (let at = 0; at < counts.length; at += step) {
    let seen = counts[at] + counts[at + 1];
    for (let colour = 2; colour < colourCount; colour++) seen += counts[at + colour];
    if (seen > 0) visit(at, seen);
  }
}

function bitsFor(colourCount: number): number {
  return Math.max(1, Math.ceil(Math.log2(colourCount)));
}
