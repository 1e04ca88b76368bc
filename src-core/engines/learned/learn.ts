import { formatShade, SHADE } from '../../image/palette';
import type { Picture } from '../../image/picture';
import { InputError, UsageError } from '../../runtime/errors';
import { memoKey, type Work } from '../../runtime/work';
import { turnToRule } from './cells';
import {
  formatNeighbourhood,
  type IndexedImage,
  type Direction,
  type NeighbourhoodSize,
  type LearnedRule,
} from './rule';
import { pixelsOfPalette, quantizeSamples, type QuantizeOptions, type QuantizedSamples } from './samples';
import { bestScore, scoreModel, treeWins, type Model, type ModelScores } from './model-selection';
import { casesOfTable, countTable, fitsTable, scoreTable, type Criterion } from './table';
import { chooseExamples, fitTree } from './tree';

export interface FitOptions extends QuantizeOptions, Partial<NeighbourhoodSize> {
  model: Model | 'auto';
  direction: Direction | 'auto';
  criterion: Criterion;
}

export interface FitResult extends ModelScores {
  rule: LearnedRule;
  /** The score of the rule's own size. */
  bits: number;
  samples: QuantizedSamples;
}

/** A tree is fitted on this many cells. */
const FITTED_CELLS = 2 ** 16;

/**
 * Chooses the model, direction and neighbourhood size with the minimum description length, within what `options` fix,
 * and estimates that rule's probabilities by maximum likelihood.
 */
export async function learn(pictures: Picture[], options: FitOptions, work: Work): Promise<FitResult> {
  const { colours, threshold, cellSize, byThePaper, direction, criterion, rows, radius } = options;
  const quantization = { colours, threshold, cellSize, byThePaper };
  const samples = await memoizedSamples(pictures, quantization, work);
  const colourCount = samples.palette.length / SHADE;
  const models = modelsFor(options, colourCount);
  const candidates: ModelScores[] = [];
  for (const model of models) {
    const make = () => scoreModel(samples.cells, colourCount, model, options, work.checkpoint);
    const key = memoKey(pictures, 'learned scores', quantization, model, direction, criterion);
    candidates.push(await work.memoize(key, make));
    work.progress(candidates.length / (models.length + 1));
  }
  const scored =
    candidates.length > 1 && treeWins(candidates, samples.cells, colourCount) ? candidates[1] : candidates[0];
  const cells = samples.cells.map((sample) => turnToRule(sample, scored.direction));
  const allowed = scored.scores.filter(
    (score) => (rows ?? score.rows) === score.rows && (radius ?? score.radius) === score.radius,
  );
  const best = bestScore(allowed.length > 0 ? allowed : scored.scores);
  const size = { rows: rows ?? best.rows, radius: radius ?? best.radius };
  if (!cells.some(({ width, height }) => size.rows < height && 2 * size.radius < width)) {
    throw new InputError(
      `The sample is too small for a ${formatNeighbourhood(size)} neighbourhood. Choose a smaller one.`,
    );
  }
  const { cases, score } = fitModel(cells, colourCount, scored.model, size, criterion, work.checkpoint);
  const palette = pixelsOfPalette(pictures, samples).map(({ shade }) => formatShade(shade));
  const start = firstRows(
    cells.find(({ height }) => height > size.rows)!,
    size.rows,
  );
  const rule = {
    ...size,
    palette,
    cellSize: samples.cellSize,
    direction: scored.direction,
    balanced: scored.model === 'tree',
    start,
    cases,
  };
  return { ...scored, rule, bits: allowed.length > 0 ? best.bits : score, samples };
}

export function memoizedSamples(
  pictures: Picture[],
  quantization: QuantizeOptions,
  work: Work,
): Promise<QuantizedSamples> {
  return work.memoize(memoKey(pictures, 'learned cells', quantization), () =>
    quantizeSamples(pictures, quantization, work.checkpoint),
  );
}

function modelsFor({ model, criterion, byThePaper, rows = 1, radius = 1 }: FitOptions, colourCount: number): Model[] {
  const fits = fitsTable({ rows, radius }, colourCount);
  if (model === 'tree' && criterion === 'printed') {
    throw new UsageError('The printed score is for tables. Choose the adaptive score, or the table.');
  }
  if (model === 'table' || criterion === 'printed') {
    if (fits) return ['table'];
    throw new UsageError(
      `A table of every ${formatNeighbourhood({ rows, radius })} neighbourhood in ${colourCount} colours ` +
        'is too large. Choose a smaller neighbourhood, fewer colours, or the tree.',
    );
  }
  if (model === 'tree' || !fits) return ['tree'];
  return byThePaper && colourCount <= 2 ? ['table'] : ['table', 'tree'];
}

function fitModel(
  cells: IndexedImage[],
  colourCount: number,
  model: Model,
  size: NeighbourhoodSize,
  criterion: Criterion,
  checkpoint: () => void,
) {
  if (model === 'tree') return fitTree(chooseExamples(cells, size, FITTED_CELLS), size, colourCount, checkpoint);
  const table = countTable(cells, size, colourCount, checkpoint);
  return { cases: casesOfTable(table), score: scoreTable(table, cells, criterion) };
}

function firstRows({ width, colours }: IndexedImage, rows: number): string[] {
  return Array.from({ length: rows }, (_, y) => colours.subarray(y * width, (y + 1) * width).join(''));
}
