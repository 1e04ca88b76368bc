// The paper's model: a chance for every neighbourhood of h rows by 2k + 1 cells, on a cylinder.
import { wrap } from '../../numeric/edges';
import { adaptiveLength, printedLength } from './code-length';
import { caseFromCounts, MAX_CASES, neighboursOf, type Case, type IndexedImage, type NeighbourhoodSize } from './rule';

export type Criterion = 'adaptive' | 'printed';

/** The paper's h and k run to 3. */
export const TABLE_EXTENTS = [1, 2, 3];

/** Room for 3x7 in two colours, with the outcome. */
const MAX_INDEX_BITS = 22;

interface Table extends NeighbourhoodSize {
  colourCount: number;
  /** Indexed by the neighbours' colours in reading order and then the cell's own, each in `bitsFor` bits. */
  counts: Int32Array;
}

export function fitsTable({ rows, radius }: NeighbourhoodSize, colourCount: number): boolean {
  return (rows * (2 * radius + 1) + 1) * bitsFor(colourCount) <= MAX_INDEX_BITS;
}

export function countTable(
  samples: IndexedImage[],
  size: NeighbourhoodSize,
  colourCount: number,
  checkpoint: () => void,
): Table {
  const { rows, radius } = size;
  const bits = bitsFor(colourCount);
  const counts = new Int32Array(1 << (bits * (rows * (2 * radius + 1) + 1)));
  for (const { width, height, colours } of samples) {
    const above = new Int32Array(width);
    const padded = new Uint8Array(width + 2 * radius);
    for (let y = 0; y < height; y++) {
      if (y % 256 === 0) checkpoint();
      padded.set(colours.subarray(y * width, (y + 1) * width), radius);
      for (let i = 0; i < radius; i++) {
        padded[i] = padded[radius + wrap(i - radius, width)];
        padded[radius + width + i] = padded[radius + (i % width)];
      }
      countRow(counts, above, padded, rows, radius, bits, y < rows ? 0 : 1);
    }
  }
  return { rows, radius, colourCount, counts };
}

/**
 * Adds `weight` to the count of each cell of a row. `above[x]` is the packed neighbourhood of cell x, and is updated to
 * that of the cell below.
 */
function countRow(
  counts: Int32Array,
  above: Int32Array,
  padded: Uint8Array,
  rows: number,
  radius: number,
  bits: number,
  weight: number,
): void {
  const rowBits = bits * (2 * radius + 1);
  const rowMask = (1 << rowBits) - 1;
  const mask = (1 << (rowBits * rows)) - 1;
  let run = 0;
  for (let i = 0; i < 2 * radius; i++) run = (run << bits) | padded[i];
  for (let x = 0; x < above.length; x++) {
    const neighbourhood = above[x];
    counts[(neighbourhood << bits) | padded[x + radius]] += weight;
    run = ((run << bits) | padded[x + 2 * radius]) & rowMask;
    above[x] = ((neighbourhood << rowBits) | run) & mask;
  }
}

/** The description length of the samples, in bits a cell. */
export function scoreTable(table: Table, samples: IndexedImage[], criterion: Criterion): number {
  const { rows, radius, colourCount, counts } = table;
  const printed = criterion === 'printed';
  const codeLength = printed ? printedLength : adaptiveLength;
  // The paper charges log h for the start rows. Coding each of their cells stops a rule with many rows from looking
  // cheap.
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
