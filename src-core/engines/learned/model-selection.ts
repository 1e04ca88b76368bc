// Model selection by minimum description length (MDL), over sizes of neighbourhood, directions and kinds of rule.
import { isSideways, turnToRule } from './cells';
import { DIRECTIONS, type IndexedImage, type Direction, type NeighbourhoodSize, type Score } from './rule';
import { countTable, fitsTable, scoreTable, TABLE_EXTENTS, type Criterion } from './table';
import { chooseExamples, fitTree, TREE_EXTENTS } from './tree';

export type Model = 'table' | 'tree';

export interface ModelScores {
  model: Model;
  direction: Direction;
  scores: Score[];
}

/** A tree is scored on this many cells. */
const SCORED_CELLS = 2 ** 14;
/** Another direction replaces `down` only if its description is shorter than this fraction of the upright one's. */
const CLEARLY_SHORTER = 0.98;
/** The direction is chosen with trees of this many rows and this radius. */
const TRIAL_EXTENT = 3;

export function scoreModel(
  samples: IndexedImage[],
  colourCount: number,
  model: Model,
  options: { direction: Direction | 'auto'; criterion: Criterion },
  checkpoint: () => void,
) {
  const scoreAll = (direction: Direction, extents: number[]): ModelScores => {
    const cells = samples.map((sample) => turnToRule(sample, direction));
    const sizes = sizesFor(cells, extents);
    if (model === 'table') {
      const scores = sizes
        .filter((size) => fitsTable(size, colourCount))
        .map((size) => {
          const table = countTable(cells, size, colourCount, checkpoint);
          return { ...size, bits: scoreTable(table, cells, options.criterion) };
        });
      return { model, direction, scores };
    }
    // Every size is scored on the same cells.
    const examples = chooseExamples(cells, sizes.at(-1)!, SCORED_CELLS);
    const scores = sizes.map((size) => ({ ...size, bits: fitTree(examples, size, colourCount, checkpoint).score }));
    return { model, direction, scores };
  };
  const extents = model === 'table' ? TABLE_EXTENTS : TREE_EXTENTS;
  if (options.direction !== 'auto') return scoreAll(options.direction, extents);
  const best = firstUnlessBeaten(DIRECTIONS.map((way) => scoreAll(way, model === 'table' ? extents : [TRIAL_EXTENT])));
  return model === 'table' ? best : scoreAll(best.direction, extents);
}

/** The sizes that leave most of the largest sample to learn from, smallest first. */
function sizesFor(samples: IndexedImage[], extents: number[]): NeighbourhoodSize[] {
  const { width, height } = samples.reduce((a, b) => (b.colours.length > a.colours.length ? b : a));
  const within = (limit: number) => (extents[0] <= limit ? extents.filter((extent) => extent <= limit) : [1]);
  return within(height / 3).flatMap((rows) => within(width / 4).map((radius) => ({ rows, radius })));
}

/**
 * A tree's score comes from a subset of the cells and leaves out the start rows, so it must beat the table's by more
 * than the sampling error and the cost of those rows.
 */
export function treeWins([table, tree]: ModelScores[], samples: IndexedImage[], colourCount: number): boolean {
  const { rows, bits } = bestScore(table.scores);
  const treeBits = bestScore(tree.scores).bits;
  const cellCount = samples.reduce((sum, { colours }) => sum + colours.length, 0);
  const rowLength = samples.reduce((sum, { width, height }) => sum + (isSideways(table.direction) ? height : width), 0);
  const startBits = (rows * rowLength * Math.log2(colourCount)) / cellCount;
  // Three standard errors, if the code length comes from rare mispredictions of about four bits each.
  const samplingError = 6 * Math.sqrt(treeBits / Math.min(cellCount, SCORED_CELLS));
  return treeBits + samplingError < bits - startBits;
}

function firstUnlessBeaten([first, ...others]: ModelScores[]): ModelScores {
  const bitsOf = (scored: ModelScores) => bestScore(scored.scores).bits * (scored === first ? CLEARLY_SHORTER : 1);
  return others.reduce((best, other) => (bitsOf(other) < bitsOf(best) ? other : best), first);
}

export function bestScore(scores: Score[]): Score {
  return scores.reduce((best, score) => (score.bits < best.bits ? score : best));
}
