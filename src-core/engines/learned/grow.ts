// Grows a picture by a stochastic cellular automaton that is fitted to the samples (Craiu and Lee, "Pattern Generation
// Using Likelihood Inference for Cellular Automata"). Formula numbers in this folder are the paper's.
//
// 1. `quantizeSamples` reduces the samples to cells of a few colours.
// 2. `learn` takes each row as drawn from the rows above it, and fits the probabilities: a `LearnedRule`.
// 3. `growCells` runs that rule, or a saved one, to the size of the result.
// 4. The cells become flat colours (flat.ts), or guide `transferTexture`, which fills them with the samples' pixels.
import { formatShade } from '../../image/palette';
import type { Picture } from '../../image/picture';
import type { Drawing } from '../../image/source-map';
import { UsageError } from '../../runtime/errors';
import { subtask, type Work } from '../../runtime/work';
import { growCells, type RunOptions } from './automaton';
import { transferTexture, type TransferOptions } from './texture-transfer';
import { copyCells, paintCells } from './flat';
import { learn, memoizedSamples, type FitOptions } from './learn';
import type { LearnedRule } from './rule';
import { asSaved, parseRule } from './rule-text';
import { pixelsOfPalette, type QuantizedSamples } from './samples';

interface GrowByRuleTask extends TransferOptions, Pick<RunOptions, 'start'> {
  /** None, if the rule is a saved one. */
  sources: Picture[];
  look: 'auto' | 'flat' | 'texture';
}

/** Grows a picture by the `saved` text of a rule, or else by the rule that is learned from the sources. */
export async function growByRule(task: GrowByRuleTask, options: FitOptions, saved: string | undefined, work: Work) {
  const { sources, size, wrap, look, start } = task;
  if (look === 'texture' && sources.length === 0) {
    throw new UsageError('A rule holds no texture. Add a sample to take it from, or choose the flat look.');
  }
  const { rule, samples, bits } =
    saved === undefined
      ? await learn(sources, options, subtask(work, 0, 0.4))
      : await loadRule(saved, sources, options, work);
  const { cellSize, palette } = rule;
  const textured = samples && (look === 'texture' || (look === 'auto' && !samples.fewColours));
  const grid = { width: Math.ceil(size.width / cellSize), height: Math.ceil(size.height / cellSize) };
  const cells = growCells(asSaved(rule), { ...task, size: grid }, subtask(work, 0.4, textured ? 0.5 : 1));

  let drawing: Drawing;
  if (textured) drawing = transferTexture(cells, palette.length, sources, samples, task, subtask(work, 0.5, 1));
  else if (samples && hasPalette(sources, samples, rule))
    drawing = copyCells(cells, sources, samples, size, work.checkpoint);
  else drawing = paintCells(cells, rule, size, work.checkpoint);

  const notices: string[] = [];
  if (palette.length === 1 && !textured) notices.push('The rule has only one colour, so the result is flat.');
  if (saved !== undefined && disagrees(options, rule)) {
    notices.push('The rule has its own colours, neighbourhood and direction, so those settings do nothing.');
  }
  if (start === 'sample' && rule.start.length === 0) notices.push('The rule has no start rows, so they are random.');
  if (!textured && ((wrap.x && size.width % cellSize > 0) || (wrap.y && size.height % cellSize > 0))) {
    notices.push(`The last cells of the tile are cut short. Choose a size that is a multiple of ${cellSize}.`);
  }
  return { drawing, rule, bits, notices };
}

/** The sources are read as they would have been to learn this rule, so that editing a rule changes nothing else. */
async function loadRule(text: string, sources: Picture[], { threshold, cellSize }: FitOptions, work: Work) {
  const parsed = parseRule(text);
  const rule = { ...parsed, cellSize: cellSize ?? parsed.cellSize };
  const colours = Math.max(2, rule.palette.length);
  const quantization = { colours, threshold: colours === 2 ? threshold : undefined, cellSize: rule.cellSize };
  return {
    rule,
    samples: sources.length > 0 ? await memoizedSamples(sources, quantization, work) : undefined,
    bits: undefined,
  };
}

function disagrees({ colours, rows, radius, direction }: FitOptions, rule: LearnedRule): boolean {
  const own = [rule.palette.length, rule.rows, rule.radius, rule.direction];
  return [colours, rows, radius, direction].some((value = 'auto', i) => value !== 'auto' && value !== own[i]);
}

function hasPalette(sources: Picture[], samples: QuantizedSamples, { palette }: LearnedRule): boolean {
  return String(pixelsOfPalette(sources, samples).map(({ shade }) => formatShade(shade))) === String(palette);
}
