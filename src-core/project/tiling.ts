import type { z } from 'zod';
import type { Margins } from '../numeric/box';
import type { tileField } from '../operations/fields';
import { taskOf } from '../operations/operation';
import type { ProjectDocument, Step } from './document';
import { findItem, inputIdsOf, isStep } from './items';

type Tiling = z.output<typeof tileField>;

/** The directions in which an item was made to tile, by its own step or an earlier one. Of an import nothing is known. */
export function tilingOf(document: ProjectDocument, id: string): Tiling {
  let item = findItem(document, id);
  while (item && isStep(item) && keepsEdges(item)) item = findItem(document, inputIdsOf(item)[0]);
  return (item && isStep(item) && (item.parameters.tile as Tiling | undefined)) || 'none';
}

function keepsEdges({ operation, parameters }: Step): boolean {
  if (['even', 'material'].includes(taskOf(operation))) return parameters.edges !== 'open';
  return taskOf(operation) === 'heal' && Object.values(parameters.extend as Margins).every((margin) => margin === 0);
}
