import { formatShade, SHADE } from '../image/palette';
import type { Picture } from '../image/picture';
import { InputError, UsageError } from '../work/errors';
import type { Work } from '../work/work';
import { isSideways, turnToRule } from './cells';
import { DIRECTIONS, formatReach, type Cells, type Direction, type Reach, type Rule } from './rule';
import { pixelsOfPalette, readSamples, type Reading, type Samples } from './samples';
import { casesOfTable, countTable, fitsTable, scoreTable, TABLE_REACHES, type Criterion } from './table';
import { chooseExamples, fitTree, TREE_REACHES } from './tree';

export type Model = 'table' | 'tree';

export interface Learning extends Reading, Partial<Reach> {
  model: Model | 'auto';
  direction: Direction | 'auto';
  criterion: Criterion;
}

/** A description length in bits a cell. The lowest is best. */
export type Score = Reach & { bits: number };

interface Survey {
  model: Model;
  direction: Direction;
  scores: Score[];
}

export interface Lesson extends Survey {
  rule: Rule;
  /** The score of the rule's own size. */
  bits: number;
  samples: Samples;
}

/** A tree is scored on this many cells, and then fitted on this many. */
const [SCORED_CELLS, FITTED_CELLS] = [2 ** 14, 2 ** 16];
/** The upright picture gives way only to a code that is this much shorter. */
const CLEARLY_SHORTER = 0.98;
/** Trees of this reach settle the direction. */
const TRIAL_REACH = 3;

export async function learn(pictures: Picture[], learning: Learning, work: Work): Promise<Lesson> {
  const { colours, threshold, cellSize, byThePaper, direction, criterion, rows, radius } = learning;
  const reading = { colours, threshold, cellSize, byThePaper };
  const samples = await recallSamples(pictures, reading, work);
  const colourCount = samples.palette.length / SHADE;
  const models = modelsFor(learning, colourCount);
  const surveys: Survey[] = [];
  for (const model of models) {
    const make = () => surveyModel(samples.cells, colourCount, model, learning, work.checkpoint);
    surveys.push(await recall(pictures, ['survey', reading, model, direction, criterion], make, work));
    work.progress(surveys.length / (models.length + 1));
  }
  const survey = surveys.length > 1 && treeWins(surveys, samples.cells, colourCount) ? surveys[1] : surveys[0];
  const cells = samples.cells.map((sample) => turnToRule(sample, survey.direction));
  const allowed = survey.scores.filter(
    (score) => (rows ?? score.rows) === score.rows && (radius ?? score.radius) === score.radius,
  );
  const best = lowest(allowed.length > 0 ? allowed : survey.scores);
  const reach = { rows: rows ?? best.rows, radius: radius ?? best.radius };
  if (!cells.some(({ width, height }) => reach.rows < height && 2 * reach.radius < width)) {
    throw new InputError(`The sample is too small for a ${formatReach(reach)} neighbourhood. Choose a smaller one.`);
  }
  const { cases, score } = fitModel(cells, colourCount, survey.model, reach, criterion, work.checkpoint);
  const palette = pixelsOfPalette(pictures, samples).map(({ shade }) => formatShade(shade));
  const start = firstRows(
    cells.find(({ height }) => height > reach.rows)!,
    reach.rows,
  );
  const rule = {
    ...reach,
    palette,
    cellSize: samples.cellSize,
    direction: survey.direction,
    balanced: survey.model === 'tree',
    start,
    cases,
  };
  return { ...survey, rule, bits: allowed.length > 0 ? best.bits : score, samples };
}

export function recallSamples(pictures: Picture[], reading: Reading, work: Work): Promise<Samples> {
  return recall(pictures, ['cells', reading], () => readSamples(pictures, reading, work.checkpoint), work);
}

async function recall<Value>(pictures: Picture[], about: unknown[], make: () => Value, work: Work): Promise<Value> {
  const keys = pictures.map(({ key }) => key);
  return keys.every(Boolean) ? work.remember(JSON.stringify(['learned', keys, about]), make) : make();
}

function modelsFor({ model, criterion, byThePaper, rows = 1, radius = 1 }: Learning, colourCount: number): Model[] {
  const fits = fitsTable({ rows, radius }, colourCount);
  if (model === 'tree' && criterion === 'printed') {
    throw new UsageError('The printed score is for tables. Choose the adaptive score, or the table.');
  }
  if (model === 'table' || criterion === 'printed') {
    if (fits) return ['table'];
    throw new UsageError(
      `A table of every ${formatReach({ rows, radius })} neighbourhood in ${colourCount} colours is too large. ` +
        'Choose a smaller neighbourhood, fewer colours, or the tree.',
    );
  }
  if (model === 'tree' || !fits) return ['tree'];
  return byThePaper && colourCount <= 2 ? ['table'] : ['table', 'tree'];
}

function surveyModel(samples: Cells[], colourCount: number, model: Model, learning: Learning, checkpoint: () => void) {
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

function fitModel(
  cells: Cells[],
  colourCount: number,
  model: Model,
  reach: Reach,
  criterion: Criterion,
  checkpoint: () => void,
) {
  if (model === 'tree') return fitTree(chooseExamples(cells, reach, FITTED_CELLS), reach, colourCount, checkpoint);
  const table = countTable(cells, reach, colourCount, checkpoint);
  return { cases: casesOfTable(table), score: scoreTable(table, cells, criterion) };
}

/** A tree is scored on some of the cells and pays for no start rows, so it has to win by more than those explain. */
function treeWins([table, tree]: Survey[], samples: Cells[], colourCount: number): boolean {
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

function lowest(scores: Score[]): Score {
  return scores.reduce((best, score) => (score.bits < best.bits ? score : best));
}

function firstRows({ width, colours }: Cells, rows: number): string[] {
  return Array.from({ length: rows }, (_, y) => colours.subarray(y * width, (y + 1) * width).join(''));
}
