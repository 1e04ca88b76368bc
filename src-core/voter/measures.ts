import type { Size } from '../image/box';

/** A labelled piece of a picture. Its outermost cells are only there as neighbours of the others. */
export interface Sheet extends Size {
  /** `MISSING` where there is no data. */
  labels: Int32Array;
  /** Not 0 for the cells to be measured. None is missing or outermost. */
  counted: Uint8Array;
}

export const MISSING = -1;

const BOX_SIDES = [2, 4, 8, 16];

/** The chance that a cell is the same as its four nearest neighbours, among cells that have all four. Else NaN. */
export function clusterProbability(sheets: Sheet[]): number {
  let [cells, clustered] = [0, 0];
  for (const { labels, counted, width } of sheets) {
    for (let i = width; i < labels.length - width; i++) {
      if (!counted[i] || Math.min(labels[i - 1], labels[i + 1], labels[i - width], labels[i + width]) < 0) continue;
      const own = labels[i];
      cells++;
      if (labels[i - 1] === own && labels[i + 1] === own && labels[i - width] === own && labels[i + width] === own) {
        clustered++;
      }
    }
  }
  return clustered / cells;
}

/**
 * The box-counting dimension of the outlines between labels: 1 for smooth curves, 2 for noise, and 0 if there are none.
 * A box weighs as much as it has counted cells, so that the shape of the counted area does not pass for a pattern.
 */
export function fractalDimension(sheets: Sheet[]): number {
  const areas = BOX_SIDES.map((side) => sheets.reduce((sum, sheet) => sum + outlinedArea(sheet, side), 0));
  if (areas[0] === 0) return 0;
  // The area grows as side ^ (2 - dimension). This is the least-squares slope, as the sides double.
  const middle = (areas.length - 1) / 2;
  const rise = areas.reduce((sum, area, i) => sum + (i - middle) * Math.log2(area), 0);
  return 2 - rise / areas.reduce((sum, _, i) => sum + (i - middle) ** 2, 0);
}

/** Lempel and Ziv's complexity in bits for each symbol: about 1 for coin flips, and near 0 for anything regular. */
export function algorithmicComplexity(symbols: ArrayLike<number>): number {
  return (countPhrases(symbols) * Math.log2(symbols.length)) / symbols.length;
}

/** Kaspar and Schuster's c(n). Each phrase is the longest copy of something earlier, and one more symbol. */
export function countPhrases(symbols: ArrayLike<number>): number {
  let phrases = 0;
  for (let start = 0; start < symbols.length; phrases++) {
    let longest = 0;
    for (let from = 0; from < start && start + longest < symbols.length; from++) {
      if (symbols[from + longest] !== symbols[start + longest]) continue;
      let length = 0;
      while (start + length < symbols.length && symbols[from + length] === symbols[start + length]) length++;
      longest = Math.max(longest, length);
    }
    start += longest + 1;
  }
  return phrases;
}

/** How many counted cells lie in boxes that an outline passes through. */
function outlinedArea({ labels, counted, width, height }: Sheet, side: number): number {
  let area = 0;
  for (let top = 1; top < height - 1; top += side) {
    for (let left = 1; left < width - 1; left += side) {
      let cells = 0;
      let outlined = false;
      for (let y = top; y < Math.min(top + side, height - 1); y++) {
        for (let i = y * width + left, end = y * width + Math.min(left + side, width - 1); i < end; i++) {
          if (!counted[i]) continue;
          cells++;
          outlined ||= differs(labels[i], labels[i + 1]) || differs(labels[i], labels[i + width]);
        }
      }
      if (outlined) area += cells;
    }
  }
  return area;
}

function differs(own: number, other: number): boolean {
  return other !== MISSING && other !== own;
}
