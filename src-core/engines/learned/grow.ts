import { formatShade } from '../../image/palette';
import type { Picture } from '../../image/picture';
import type { Drawing } from '../../image/source-map';
import { UsageError } from '../../runtime/errors';
import { subtask, type Work } from '../../runtime/work';
import { growCells, type Growth } from './automaton';
import { dressCells, type Dressing } from './dress';
import { copyCells, paintCells } from './flat';
import { learn, recallSamples, type Learning } from './learn';
import type { Rule } from './rule';
import { asSaved, parseRule } from './rule-text';
import { pixelsOfPalette, type Samples } from './samples';

interface Order extends Dressing, Pick<Growth, 'start'> {
  /** None, if the rule is a saved one. */
  sources: Picture[];
  look: 'auto' | 'flat' | 'texture';
}

/** Grows a picture by the `saved` text of a rule, or else by the rule that is learned from the sources. */
export async function growByRule(order: Order, learning: Learning, saved: string | undefined, work: Work) {
  const { sources, size, wrap, look, start } = order;
  if (look === 'texture' && sources.length === 0) {
    throw new UsageError('A rule holds no texture. Add a sample to take it from, or choose the flat look.');
  }
  const { rule, samples, bits } =
    saved === undefined
      ? await learn(sources, learning, subtask(work, 0, 0.4))
      : await load(saved, sources, learning, work);
  const { cellSize, palette } = rule;
  const dressed = samples && (look === 'texture' || (look === 'auto' && !samples.fewColours));
  const grid = { width: Math.ceil(size.width / cellSize), height: Math.ceil(size.height / cellSize) };
  const cells = growCells(asSaved(rule), { ...order, size: grid }, subtask(work, 0.4, dressed ? 0.5 : 1));

  let drawing: Drawing;
  if (dressed) drawing = dressCells(cells, palette.length, sources, samples, order, subtask(work, 0.5, 1));
  else if (samples && hasPalette(sources, samples, rule))
    drawing = copyCells(cells, sources, samples, size, work.checkpoint);
  else drawing = paintCells(cells, rule, size, work.checkpoint);

  const notices: string[] = [];
  if (palette.length === 1 && !dressed) notices.push('The rule has only one colour, so the result is flat.');
  if (saved !== undefined && disagrees(learning, rule)) {
    notices.push('The rule has its own colours, neighbourhood and direction, so those settings do nothing.');
  }
  if (start === 'sample' && rule.start.length === 0) notices.push('The rule has no start rows, so they are random.');
  if (!dressed && ((wrap.x && size.width % cellSize > 0) || (wrap.y && size.height % cellSize > 0))) {
    notices.push(`The last cells of the tile are cut short. Choose a size that is a multiple of ${cellSize}.`);
  }
  return { drawing, rule, bits, notices };
}

/** The sources are read as they would have been to learn this rule, so that editing a rule changes nothing else. */
async function load(text: string, sources: Picture[], { threshold, cellSize }: Learning, work: Work) {
  const parsed = parseRule(text);
  const rule = { ...parsed, cellSize: cellSize ?? parsed.cellSize };
  const colours = Math.max(2, rule.palette.length);
  const reading = { colours, threshold: colours === 2 ? threshold : undefined, cellSize: rule.cellSize };
  return {
    rule,
    samples: sources.length > 0 ? await recallSamples(sources, reading, work) : undefined,
    bits: undefined,
  };
}

function disagrees({ colours, rows, radius, direction }: Learning, rule: Rule): boolean {
  const own = [rule.palette.length, rule.rows, rule.radius, rule.direction];
  return [colours, rows, radius, direction].some((value = 'auto', i) => value !== 'auto' && value !== own[i]);
}

function hasPalette(sources: Picture[], samples: Samples, { palette }: Rule): boolean {
  return String(pixelsOfPalette(sources, samples).map(({ shade }) => formatShade(shade))) === String(palette);
}
