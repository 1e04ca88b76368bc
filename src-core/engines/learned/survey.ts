// Scores every size of neighbourhood, and every direction, for one kind of rule.
import { isSideways, turnToRule } from './cells';
import type { Learning, Score } from './learn';
import { DIRECTIONS, type Cells, type Direction, type Reach } from './rule';
import { countTable, fitsTable, scoreTable, TABLE_REACHES } from './table';
import { chooseExamples, fitTree, TREE_REACHES } from './tree';

export type Model = 'table' | 'tree';

export interface Survey {
  model: Model;
  direction: Direction;
  scores: Score[];
}

/** A tree is scored on this many cells. */
const SCORED_CELLS = 2 ** 14;
/** The upright picture gives way only to a code that is this much shorter. */
const CLEARLY_SHORTER = 0.98;
/** Trees of this reach settle the direction. */
const TRIAL_REACH = 3;

export function surveyModel(
  samples: Cells[],
  colourCount: number,
  model: Model,
  learning: Learning,
  checkpoint: () => void,
) {
  const scoreAll = (direction: Direction, reaches: number[]): Survey => {
    const cells = samples.map((sample) => turnToRule(sample, direction));
    const sizes = sizesFor(cells, reaches);
    if (model === 'table') {
      const scores = sizes
        .filter((reach) => fitsTable(reach, colourCount))
        .map((reach) => {
          const table = countTable(cells, reach, colourCount, checkpoint);
          return { ...reach, bits: scoreTable(table, cells, learning.criterion) };
        });
      return { model, direction, scores };
    }
    // Every size is scored on the same cells.
    const examples = chooseExamples(cells, sizes.at(-1)!, SCORED_CELLS);
    const scores = sizes.map((reach) => ({ ...reach, bits: fitTree(examples, reach, colourCount, checkpoint).score }));
    return { model, direction, scores };
  };
  const reaches = model === 'table' ? TABLE_REACHES : TREE_REACHES;
  if (learning.direction !== 'auto') return scoreAll(learning.direction, reaches);
  const best = firstUnlessBeaten(DIRECTIONS.map((way) => scoreAll(way, model === 'table' ? reaches : [TRIAL_REACH])));
  return model === 'table' ? best : scoreAll(best.direction, reaches);
}

/** The sizes that leave most of the largest sample to learn from, smallest first. */
function sizesFor(samples: Cells[], reaches: number[]): Reach[] {
  const { width, height } = samples.reduce((a, b) => (b.colours.length > a.colours.length ? b : a));
  const within = (limit: number) => (reaches[0] <= limit ? reaches.filter((reach) => reach <= limit) : [1]);
  return within(height / 3).flatMap((rows) => within(width / 4).map((radius) => ({ rows, radius })));
}

/** A tree is scored on some of the cells and pays for no start rows, so it has to win by more than those explain. */
export function treeWins([table, tree]: Survey[], samples: Cells[], colourCount: number): boolean {
  const [{ rows, bits }, treeBits] = [lowest(table.scores), lowest(tree.scores).bits];
  const cellCount = samples.reduce((sum, { colours }) => sum + colours.length, 0);
  const rowLength = samples.reduce((sum, { width, height }) => sum + (isSideways(table.direction) ? height : width), 0);
  const startBits = (rows * rowLength * Math.log2(colourCount)) / cellCount;
  // Three standard errors, for rare surprises of about four bits each.
  const luck = 6 * Math.sqrt(treeBits / Math.min(cellCount, SCORED_CELLS));
  return treeBits + luck < bits - startBits;
}

function firstUnlessBeaten([first, ...others]: Survey[]): Survey {
  const bitsOf = (survey: Survey) => lowest(survey.scores).bits * (survey === first ? CLEARLY_SHORTER : 1);
  return others.reduce((best, other) => (bitsOf(other) < bitsOf(best) ? other : best), first);
}

export function lowest(scores: Score[]): Score {
  return scores.reduce((best, score) => (score.bits < best.bits ? score : best));
}
