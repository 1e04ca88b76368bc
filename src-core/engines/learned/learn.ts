import { formatShade, SHADE } from '../../image/palette';
import type { Picture } from '../../image/picture';
import { InputError, UsageError } from '../../runtime/errors';
import { memoKey, type Work } from '../../runtime/work';
import { turnToRule } from './cells';
import { formatReach, type Cells, type Direction, type Reach, type Rule } from './rule';
import { pixelsOfPalette, readSamples, type Reading, type Samples } from './samples';
import { lowest, surveyModel, treeWins, type Model, type Survey } from './survey';
import { casesOfTable, countTable, fitsTable, scoreTable, type Criterion } from './table';
import { chooseExamples, fitTree } from './tree';

export interface Learning extends Reading, Partial<Reach> {
  model: Model | 'auto';
  direction: Direction | 'auto';
  criterion: Criterion;
}

/** A description length in bits a cell. The lowest is best. */
export type Score = Reach & { bits: number };

export interface Lesson extends Survey {
  rule: Rule;
  /** The score of the rule's own size. */
  bits: number;
  samples: Samples;
}

/** A tree is fitted on this many cells. */
const FITTED_CELLS = 2 ** 16;

export async function learn(pictures: Picture[], learning: Learning, work: Work): Promise<Lesson> {
  const { colours, threshold, cellSize, byThePaper, direction, criterion, rows, radius } = learning;
  const reading = { colours, threshold, cellSize, byThePaper };
  const samples = await recallSamples(pictures, reading, work);
  const colourCount = samples.palette.length / SHADE;
  const models = modelsFor(learning, colourCount);
  const surveys: Survey[] = [];
  for (const model of models) {
    const make = () => surveyModel(samples.cells, colourCount, model, learning, work.checkpoint);
    surveys.push(await work.memoize(memoKey(pictures, 'learned survey', reading, model, direction, criterion), make));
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
  return work.memoize(memoKey(pictures, 'learned cells', reading), () =>
    readSamples(pictures, reading, work.checkpoint),
  );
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

function firstRows({ width, colours }: Cells, rows: number): string[] {
  return Array.from({ length: rows }, (_, y) => colours.subarray(y * width, (y + 1) * width).join(''));
}
