import type { Box, Size } from '../../numeric/box';

/** A window of a picture, as labels. Its outermost cells are only there as neighbours of the others. */
export interface LabelWindow extends Size {
  /** `MISSING` where there is no data. */
  labels: Int32Array;
  /** 1 for the cells to be measured, of which none is missing or outermost. */
  counted: Uint8Array;
}

export const MISSING = -1;

const BLOCK = 16;
const BOX_SIDES = [2, 4, 8, BLOCK];

/**
 * The chance that a cell is the same as its four nearest neighbours, among cells that have all four.
 * NaN if there are not `minCells` such cells.
 */
export function clusterProbability(windows: LabelWindow[], minCells = 1): number {
  let cells = 0;
  let clustered = 0;
  for (const { labels, counted, width } of windows) {
    for (let i = width; i < labels.length - width; i++) {
      if (!counted[i] || Math.min(labels[i - 1], labels[i + 1], labels[i - width], labels[i + width]) < 0) continue;
      const own = labels[i];
      cells++;
      if (labels[i - 1] === own && labels[i + 1] === own && labels[i - width] === own && labels[i + width] === own) {
        clustered++;
      }
    }
  }
  return cells >= minCells ? clustered / cells : NaN;
}

/**
 * The box-counting dimension of the outlines between labels: 1 for smooth curves, 2 for noise, and 0 if there are none.
 * A box weighs as much as it has counted cells, so that the shape of the counted area does not affect the result. NaN
 * if the data has gaps everywhere, as they break the outlines into fragments.
 */
export function fractalDimension(windows: LabelWindow[]): number {
  const blocks = windows.flatMap((window) => wholeBlocks(window).map((block) => ({ window, block })));
  if (blocks.length === 0) return NaN;
  const areas = BOX_SIDES.map((side) =>
    blocks.reduce((sum, { window, block }) => sum + outlinedArea(window, block, side), 0),
  );
  if (areas[0] === 0) return 0;
  // The area grows as side ^ (2 - dimension). This is the least-squares slope, as the sides double.
  const middle = (areas.length - 1) / 2;
  const covariance = areas.reduce((sum, area, i) => sum + (i - middle) * Math.log2(area), 0);
  return 2 - covariance / areas.reduce((sum, _, i) => sum + (i - middle) ** 2, 0);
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

/** The blocks of a window that have counted cells, and data in at least three cells of four. */
function wholeBlocks({ labels, counted, width, height }: LabelWindow): Box[] {
  const blocks: Box[] = [];
  for (let y = 1; y + BLOCK < height; y += BLOCK) {
    for (let x = 1; x + BLOCK < width; x += BLOCK) {
      let present = 0;
      let measured = 0;
      for (let i = 0; i < BLOCK * BLOCK; i++) {
        const at = (y + Math.floor(i / BLOCK)) * width + x + (i % BLOCK);
        if (labels[at] !== MISSING) present++;
        measured += counted[at];
      }
      if (measured > 0 && present >= 0.75 * BLOCK * BLOCK) blocks.push({ x, y, width: BLOCK, height: BLOCK });
    }
  }
  return blocks;
}

/** How many counted cells lie in boxes that an outline passes through. */
function outlinedArea({ labels, counted, width }: LabelWindow, block: Box, side: number): number {
  let area = 0;
  for (let top = block.y; top < block.y + block.height; top += side) {
    for (let left = block.x; left < block.x + block.width; left += side) {
      let cells = 0;
      let outlined = false;
      for (let y = top; y < top + side; y++) {
        for (let i = y * width + left, end = i + side; i < end; i++) {
          cells += counted[i];
          outlined ||= differs(labels[i], labels[i + 1]) || differs(labels[i], labels[i + width]);
        }
      }
      if (outlined) area += cells;
    }
  }
  return area;
}

function differs(a: number, b: number): boolean {
  return a !== b && a !== MISSING && b !== MISSING;
}
