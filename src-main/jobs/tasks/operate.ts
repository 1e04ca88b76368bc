import { enclose, sameSize, type Box, type Margins } from '#core/numeric/box';
import type { Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import { render } from '#core/image/render';
import { isCollage, type SourceMap } from '#core/image/source-map';
import type { healInputs } from '#core/operations/heal/task';
import type { Figure, Inputs } from '#core/operations/operation';
import { parseParameters, type ParameterValues } from '#core/operations/parameters';
import { loadOperation } from '#core/operations/tasks';
import type { Stack } from '#core/engines/clumps/stack';
import { subtask, type Work } from '#core/runtime/work';
import { prepareInputs } from './inputs';

/** A step with its files read. */
export interface Recipe {
  operation: string;
  pictures: Record<string, Picture[]>;
  masks: Record<string, Raster>;
  parameters: ParameterValues;
  seed: number;
}

export interface Drawn {
  picture: Picture;
  figures: Figure[];
  notices: string[];
  frame?: Box;
  /** The result equals the first input outside this box. */
  changed?: Box;
  origins?: { map: SourceMap; sourceWidths: number[] };
  stack?: Stack;
}

export async function operate(recipe: Recipe, work: Work): Promise<Drawn> {
  const operation = await loadOperation(recipe.operation);
  const parameters = parseParameters(operation, recipe.parameters);
  const { inputs, notices } = await prepareInputs(operation, recipe);
  const outcome = await operation.run(inputs, parameters, { seed: recipe.seed, work: subtask(work, 0, 0.9) });
  const { drawing, frame, stack } = outcome;
  const picture = await render(drawing, subtask(work, 0.9, 1));
  // A figure with nothing to measure has no value that JSON could store.
  const figures = (outcome.figures ?? []).filter(({ value }) => [value].flat().every(Number.isFinite));
  const drawn = { picture, figures, notices: [...notices, ...(outcome.notices ?? [])], frame, stack };
  if (!isCollage(drawing)) return drawn;
  const { map, sources } = drawing;
  const changed = frame && sameSize(frame, map) && map.boxes.length > 0 ? map.boxes.reduce(enclose) : undefined;
  return { ...drawn, changed, origins: { map, sourceWidths: sources.map(({ width }) => width) } };
}

export async function isolateFill({ recipe, result }: { recipe: Recipe; result: Picture }): Promise<Picture> {
  const { inputs } = await prepareInputs(await loadOperation(recipe.operation), recipe);
  const { fillOnly } = await import('#core/operations/heal/fill-only');
  return fillOnly(result, inputs as Inputs<typeof healInputs>, recipe.parameters.extend as Margins);
}
