import { enclose, sameSize, type Box } from '#core/numeric/box';
import type { Picture } from '#core/image/picture';
import { isCollage, type SourceMap } from '#core/image/source-map';
import type { Figure, Outcome } from '#core/operations/operation';
import { parseParameters } from '#core/operations/parameters';
import { loadOperation } from '#core/operations/tasks';
import { InputError } from '#core/runtime/errors';
import { memoKey, subtask, type Work } from '#core/runtime/work';
import type { Recipe } from '../recipe';
import { withGuessedMaps } from './guessed-maps';
import { prepareInputs } from './inputs';
import { paletteFor, renderInPalette } from './palette';

/** An operation's `Outcome`, with its drawing rendered to pixels. */
export interface StepOutput {
  picture: Picture;
  figures: Figure[];
  notices: string[];
  frame?: Box;
  findings?: Outcome['findings'];
  auto?: Record<string, number>;
  /** The result equals the first input outside this box. */
  changed?: Box;
  origins?: { map: SourceMap; sourceWidths: number[] };
  liveState?: unknown;
}

export async function operate(recipe: Recipe, work: Work): Promise<StepOutput> {
  const operation = await loadOperation(recipe.operation);
  const parameters = parseParameters(operation, recipe.parameters);
  const guessed = await withGuessedMaps(operation, await withPatternValues(recipe, work), work);
  const { inputs, notices } = await prepareInputs(operation, guessed.recipe);
  notices.unshift(...guessed.notices);
  const outcome = await operation.run(inputs, parameters, { seed: recipe.seed, work: subtask(work, 0, 0.9) });
  const { drawing, frame, liveState } = outcome;
  notices.push(...(operation.warnings?.(inputs, parameters) ?? []));
  const palette = paletteFor(operation, inputs, parameters);
  const picture = await renderInPalette(drawing, palette, subtask(work, 0.9, 1));
  notices.push(...palette.notices);
  // A figure with nothing to measure has no value that JSON could store.
  const figures = (outcome.figures ?? []).filter(({ value }) => [value].flat().every(Number.isFinite));
  const auto =
    outcome.auto && Object.fromEntries(Object.entries(outcome.auto).filter(([, value]) => Number.isFinite(value)));
  const output = {
    picture,
    figures,
    auto,
    findings: outcome.findings,
    notices: [...notices, ...(outcome.notices ?? [])],
    frame,
    liveState,
  };
  if (!isCollage(drawing)) return output;
  const { map, sources } = drawing;
  const changed = frame && sameSize(frame, map) && map.boxes.length > 0 ? map.boxes.reduce(enclose) : undefined;
  return { ...output, changed, origins: { map, sourceWidths: sources.map(({ width }) => width) } };
}

/** Replaces each coloured pattern that is read for its values by a grey drawing of those. */
async function withPatternValues(recipe: Recipe, work: Work): Promise<Recipe> {
  const pictures = { ...recipe.pictures };
  for (const [port, pattern] of Object.entries(recipe.patterns ?? {})) {
    const key = memoKey(pictures[port], 'pattern values', pattern.parameters, pattern.seed);
    const values = await work.memoize(key, async () => (await operate(pattern, subtask(work, 0, 0))).picture);
    pictures[port] = [{ ...values, key }];
  }
  return { ...recipe, pictures };
}

export async function isolateFill({ recipe, result }: { recipe: Recipe; result: Picture }): Promise<Picture> {
  const operation = await loadOperation(recipe.operation);
  if (!operation.isolateFill) throw new InputError(`${operation.id} fills no hole, so it has no fill to write alone.`);
  const { inputs } = await prepareInputs(operation, recipe);
  return operation.isolateFill(result, inputs, parseParameters(operation, recipe.parameters));
}
