import { InputError } from '../work/errors';
import { growUniversal } from './grow/universal';
import { healPatch } from './heal/patch';
import { healVoter } from './heal/voter';
import { mixUniversal } from './mix/universal';
import { taskOf, type Operation } from './operation';

/** Every operation. The first of each task is its default engine. */
export const OPERATIONS: readonly Operation[] = [healPatch, healVoter, mixUniversal, growUniversal];

/** The jobs that operations do. Each is a command. */
export const TASKS: Record<string, { title: string; summary: string }> = {
  heal: { title: 'Heal', summary: 'Fill a hole in a photo from what surrounds it.' },
  mix: { title: 'Mix', summary: 'Mix two to eight textures in exact ratios.' },
  grow: { title: 'Grow', summary: 'Grow a sample to any size.' },
};

export function operationsFor(task: string): Operation[] {
  return OPERATIONS.filter(({ id }) => taskOf(id) === task);
}

export function findOperation(id: string): Operation {
  const operation = OPERATIONS.find((candidate) => candidate.id === id);
  if (!operation) throw new InputError(`"${id}" is not an operation that this version of Mottle knows.`);
  return operation;
}
