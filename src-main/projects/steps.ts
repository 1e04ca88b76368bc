import { intersect, wholeOf, type Box, type Point } from '#core/numeric/box';
import type { Raster } from '#core/image/raster';
import { findOperation } from '#core/operations/list';
import { parseParameters } from '#core/operations/parameters';
import type { ProjectDocument, Step, StepResult, StoredPicture } from '#core/project/document';
import { getItem, isStep, pictureOf } from '#core/project/items';
import { isDrawn, recipeHashOf } from '#core/project/recipe';
import { InputError } from '#core/runtime/errors';
import type { Recipe } from '../jobs/recipe';
import type { StepOutput } from '../jobs/procedures/operate';
import type { PictureStore } from './picture-store';

/** Reads what a step needs, as `document` has it. */
export async function loadRecipe(store: PictureStore, document: ProjectDocument, step: Step): Promise<Recipe> {
  const pictures = Object.entries(step.inputs).map(async ([port, ids]) => [
    port,
    await Promise.all(ids.map((id) => store.loadPicture(drawnPicture(document, id)))),
  ]);
  const masks = Object.entries(step.masks).map(async ([port, file]) => [port, await store.load(file)]);
  const [loadedPictures, loadedMasks] = await Promise.all([Promise.all(pictures), Promise.all(masks)]);
  const { operation, parameters, seed } = step;
  return {
    operation,
    parameters,
    seed,
    pictures: Object.fromEntries(loadedPictures),
    masks: Object.fromEntries(loadedMasks),
    patterns: await loadPatterns(store, document, step),
  };
}

async function loadPatterns(store: PictureStore, document: ProjectDocument, step: Step): Promise<Recipe['patterns']> {
  const patterns: Record<string, Recipe> = {};
  for (const [name, port] of Object.entries(findOperation(step.operation).inputs)) {
    const id = port.kind === 'picture' && port.readsValues && step.inputs[name]?.[0];
    const item = id ? getItem(document, id) : undefined;
    // A stale step's settings no longer describe the picture that the user sees.
    if (!item || !isStep(item) || !isDrawn(document, item)) continue;
    const operation = findOperation(item.operation);
    const parameters = operation.withoutColours?.(parseParameters(operation, item.parameters));
    if (parameters) patterns[name] = { ...(await loadRecipe(store, document, item)), parameters };
  }
  return patterns;
}

/** Adds an output's rasters to the store, and gives the step's result, which the caller puts in the document. */
export async function storeResult(
  store: PictureStore,
  document: ProjectDocument,
  step: Step,
  { picture, figures, notices, frame, changed, auto, findings }: StepOutput,
  hold: Set<string>,
): Promise<StepResult> {
  const base = changed && firstInput(document, step);
  const add = (raster: Raster, over: string | undefined, box?: Box) =>
    store.add('results', raster, hold, over && box ? { base: over, box } : undefined);
  const { width, height, role, maps, ...lead } = picture;
  const files: [string, string][] = [];
  for (const [role, map] of Object.entries(maps ?? {})) files.push([role, await add(map, base?.maps?.[role], changed)]);
  return {
    file: await add({ ...lead, width, height }, base?.file, changed),
    width,
    height,
    ...(role && { role }),
    ...(maps && { maps: Object.fromEntries(files) }),
    recipe: recipeHashOf(document, step),
    figures,
    notices,
    ...(frame && { frame }),
    ...(changed && { changed: intersect(changed, wholeOf(picture)) }),
    ...(auto && { auto }),
    ...(findings && { findings: inWholePixels(findings) }),
  };
}

/** Shorter to store. A shape with a point at infinity, which JSON cannot hold, is left out. */
function inWholePixels({ lines, planes, sourceBox }: NonNullable<StepOutput['findings']>): StepResult['findings'] {
  const tidy = (shapes: Point[][]) =>
    shapes
      .filter((points) => points.length > 1 && points.every(({ x, y }) => Number.isFinite(x + y)))
      .map((points) => points.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) })));
  return { lines: tidy(lines), planes: tidy(planes), ...(sourceBox && { sourceBox }) };
}

/** The picture on the operation's first port. */
export function firstInput(document: ProjectDocument, step: Step): StoredPicture | undefined {
  const [id] = step.inputs[Object.keys(findOperation(step.operation).inputs)[0]] ?? [];
  return id ? drawnPicture(document, id) : undefined;
}

export function drawnPicture(document: ProjectDocument, id: string): StoredPicture {
  const item = getItem(document, id);
  const picture = pictureOf(item);
  if (!picture) throw new InputError(`"${item.name}" has not been drawn yet. Draw it first.`);
  return picture;
}
