import type { Picture } from '#core/image/picture';
import { graphNodes } from '#core/operations/graph/nodes';
import type { Work } from '#core/runtime/work';
import { prepareInputs } from './inputs';
import type { Recipe } from '../recipe';

/** A thumbnail of every node of a signal graph. */
export async function drawNodes(recipe: Recipe, work: Work) {
  const { circuitOf } = await import('#core/operations/graph/draw');
  const { drawThumbnails } = await import('#core/generators/signal/thumbnails');
  const { inputs } = await prepareInputs(graphNodes, recipe);
  const parameters = graphNodes.parameters.parse(recipe.parameters);
  return drawThumbnails(circuitOf(inputs.pictures as Picture[], parameters, recipe.seed), work);
}
