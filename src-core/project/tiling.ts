import type { z } from 'zod';
import type { tileField } from '../operations/fields';
import { findOperation } from '../operations/list';
import { parseParameters } from '../operations/parameters';
import type { ProjectDocument, Step } from './document';
import { findItem, inputIdsOf, isStep } from './items';

type Tiling = z.output<typeof tileField>;

/** The directions in which an item was made to tile, by its own step or an earlier one. Of an import nothing is known. */
export function tilingOf(document: ProjectDocument, id: string): Tiling {
  let item = findItem(document, id);
  while (item && isStep(item) && keepsTiling(item)) item = findItem(document, inputIdsOf(item)[0]);
  return (item && isStep(item) && (item.parameters.tile as Tiling | undefined)) || 'none';
}

function keepsTiling(step: Step): boolean {
  const operation = findOperation(step.operation);
  // Parsed, as a manifest may leave out a parameter that has its default.
  return operation.keepsTiling?.(parseParameters(operation, step.parameters)) ?? false;
}
