import { toneOf } from '../../image/palette';
import type { Picture } from '../../image/picture';
import type { Work } from '../../runtime/work';
import { turnToRule } from './cells';
import { createCaseLookup } from './case-lookup';
import { paintCells } from './flat';
import { learn, type FitOptions, type FitResult } from './learn';
import { MAX_CASES } from './rule';
import { formatRule } from './rule-text';
import { countTable } from './table';

/** What was learned, as plain data. `cells` is the first sample as the rule saw it. */
export async function reportFit(
  pictures: Picture[],
  options: FitOptions,
  extras: { probabilities?: boolean; cells?: boolean },
  work: Work,
) {
  const fit = await learn(pictures, options, work);
  const { rule, model, scores, bits, samples } = fit;
  const { rows, radius, direction, palette, cellSize, cases } = rule;
  const [first] = samples.cells;
  const shown = { width: first.width * cellSize, height: first.height * cellSize };
  const notices: string[] = [];
  if (palette.length === 1) {
    const remedy = options.threshold === undefined ? '' : ' Try another threshold.';
    notices.push(`Every cell has the same colour, so there is no pattern to learn.${remedy}`);
  }
  if (cases.length === MAX_CASES) notices.push(`The rule keeps only its ${MAX_CASES} commonest neighbourhoods.`);
  return {
    rows,
    radius,
    direction,
    model,
    colours: palette,
    cellSize,
    threshold: samples.threshold,
    bits,
    scores,
    cases: cases.length,
    text: formatRule(rule),
    probabilities: extras.probabilities ? chancesOfWhite(fit, work.checkpoint) : undefined,
    cells: extras.cells ? paintCells(first, rule, shown, work.checkpoint) : undefined,
    notices,
  };
}

/**
 * For a table in two colours: the chance of the light one, by the neighbourhood as a binary number, top left cell
 * first. A neighbourhood that the samples lack has the chance that growing would use.
 */
function chancesOfWhite({ rule, model, samples }: FitResult, checkpoint: () => void): Float64Array | undefined {
  if (model !== 'table' || rule.palette.length > 2) return undefined;
  const side = 2 * rule.radius + 1;
  const neighbourhood = new Uint8Array(rule.rows * side);
  const chances = new Float64Array(2 ** neighbourhood.length);
  if (rule.palette.length === 1) return chances.fill(Number(toneOf(samples.palette, 0) > 0.5));
  const turned = samples.cells.map((cells) => turnToRule(cells, rule.direction));
  const { counts } = countTable(turned, rule, 2, checkpoint);
  const chancesAt = createCaseLookup(rule, side);
  return chances.map((_, index) => {
    if (index % 4096 === 0) checkpoint();
    const [black, white] = [counts[2 * index], counts[2 * index + 1]];
    if (black + white > 0) return white / (black + white);
    for (let i = 0; i < neighbourhood.length; i++) neighbourhood[i] = (index >> (neighbourhood.length - 1 - i)) & 1;
    return chancesAt(neighbourhood, neighbourhood.length + rule.radius)[1];
  });
}
