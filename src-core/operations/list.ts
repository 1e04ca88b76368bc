import adjust from './adjust/engines';
import automaton from './automaton/engines';
import clone from './clone/engines';
import crop from './crop/engines';
import even from './even/engines';
import fractal from './fractal/engines';
import graph from './graph/engines';
import grow from './grow/engines';
import heal from './heal/engines';
import material from './material/engines';
import mix from './mix/engines';
import rectify from './rectify/engines';
import tile from './tile/engines';
import { taskOf, type Operation } from './operation';
import { pickOperation } from './tasks';

/** Every operation at once, for the window and for projects. A command loads only its own, through `tasks.ts`. */
export const OPERATIONS: readonly Operation[] = [
  heal,
  clone,
  mix,
  grow,
  automaton,
  tile,
  fractal,
  graph,
  crop,
  rectify,
  even,
  adjust,
  material,
].flat();

export function operationsFor(task: string): Operation[] {
  return OPERATIONS.filter(({ id }) => taskOf(id) === task);
}

export function findOperation(id: string): Operation {
  return pickOperation(OPERATIONS, id);
}
