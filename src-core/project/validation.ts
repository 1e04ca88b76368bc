import { findOperation } from '../operations/list';
import { pictureCount } from '../operations/operation';
import { parseParameters } from '../operations/parameters';
import { InputError } from '../runtime/errors';
import type { Step } from './document';
import { inputIdsOf } from './items';

/** Checks a step against its operation's declaration. `exists` tells which ids it may use. */
export function checkStep(step: Step, exists: (id: string) => boolean): void {
  const operation = findOperation(step.operation);
  parseParameters(operation, step.parameters);
  const ports = new Map(Object.entries(operation.inputs));
  const stray =
    Object.keys(step.inputs).find((name) => (ports.get(name)?.kind ?? 'mask') === 'mask') ??
    Object.keys(step.masks).find((name) => ports.get(name)?.kind !== 'mask');
  if (stray) throw new InputError(`${operation.id} has no input "${stray}" of that kind.`);
  for (const [name, port] of ports) {
    const count = step.inputs[name]?.length ?? 0;
    const { min, max } = pictureCount(port);
    if (count < min || count > max) {
      throw new InputError(
        `${port.title} takes ${min === max ? min : `${min} to ${max}`} of the pictures, not ${count}.`,
      );
    }
  }
  const missing = inputIdsOf(step).find((id) => !exists(id));
  if (missing) throw new InputError(`It uses "${missing}", which is neither an input nor an earlier step.`);
}
