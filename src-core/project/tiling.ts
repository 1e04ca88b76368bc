import type { z } from 'zod';
import type { Wrap } from '../numeric/edges';
import type { tileField } from '../operations/fields';
import { findOperation } from '../operations/list';
import { parseParameters } from '../operations/parameters';
import type { ProjectDocument, Step } from './document';
import { findItem, inputIdsOf, isStep } from './items';

type Tiling = z.output<typeof tileField>;

const BOTH = { x: true, y: true };

/** The directions in which an item was made to tile, by its own step or an earlier one. Of an import nothing is known. */
export function tilingOf(document: ProjectDocument, id: string): Tiling {
  let { x, y } = BOTH;
  let item = findItem(document, id);
  for (let kept; item && isStep(item) && (kept = keptTiling(item)); item = findItem(document, inputIdsOf(item)[0])) {
    x &&= kept.x;
    y &&= kept.y;
  }
  const made = item && isStep(item) ? item.parameters.tile : undefined;
  x &&= made === 'both' || made === 'horizontal';
  y &&= made === 'both' || made === 'vertical';
  if (x) return y ? 'both' : 'horizontal';
  return y ? 'vertical' : 'none';
}

/** The directions in which the step keeps its input's tiling. Undefined if its tiling owes nothing to its input. */
function keptTiling(step: Step): Wrap | undefined {
  if (step.hidden) return BOTH;
  const operation = findOperation(step.operation);
  // Parsed, as a manifest may leave out a parameter that has its default.
  const parameters = parseParameters(operation, step.parameters);
  if (!operation.keepsTiling?.(parameters)) return undefined;
  const joined = operation.joinedEdges?.(parameters) ?? BOTH;
  const { changed, width = 0, height = 0 } = step.result ?? {};
  return {
    x: joined.x || (changed !== undefined && changed.x > 0 && changed.x + changed.width < width),
    y: joined.y || (changed !== undefined && changed.y > 0 && changed.y + changed.height < height),
  };
}
