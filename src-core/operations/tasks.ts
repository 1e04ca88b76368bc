import { InputError } from '../runtime/errors';
import { taskOf, type Operation } from './operation';

interface Task {
  title: string;
  summary: string;
  /** Its operations, of which the first is the default. Building every task's schemas would slow each command. */
  load(): Promise<{ default: readonly Operation[] }>;
}

/** The tasks, each of which is a command and has one operation for each of its engines. */
export const TASKS: Record<string, Task> = {
  heal: {
    title: 'Heal',
    summary: 'Fill a hole in a photo from what surrounds it.',
    load: () => import('./heal/engines'),
  },
  clone: {
    title: 'Clone',
    summary: 'Copy one place of a photo over another.',
    load: () => import('./clone/engines'),
  },
  mix: { title: 'Mix', summary: 'Mix two to eight textures in exact ratios.', load: () => import('./mix/engines') },
  grow: { title: 'Grow', summary: 'Grow a sample to any size.', load: () => import('./grow/engines') },
  automaton: { title: 'Automata', summary: 'Run a cellular automaton.', load: () => import('./automaton/engines') },
  tile: { title: 'Tile', summary: 'Make a photo seamless at its own size.', load: () => import('./tile/engines') },
  fractal: {
    title: 'Fractals',
    summary: 'Draw a fractal from an expression, an automaton, tiles or an L-system.',
    load: () => import('./fractal/engines'),
  },
  graph: {
    title: 'Signal graphs',
    summary: 'Draw a pattern from a graph of noise, filters, curves and loops.',
    load: () => import('./graph/engines'),
  },
  crop: { title: 'Crop', summary: 'Keep a rectangle of a picture.', load: () => import('./crop/engines') },
  rectify: {
    title: 'Straighten',
    summary: 'Correct the perspective of a surface photographed at an angle.',
    load: () => import('./rectify/engines'),
  },
  even: { title: 'Even light', summary: 'Even out the lighting of a photo.', load: () => import('./even/engines') },
  adjust: {
    title: 'Adjust',
    summary: 'Change levels, colour, roughness and height, or match the colour of another texture.',
    load: () => import('./adjust/engines'),
  },
  material: {
    title: 'Material',
    summary: 'Make height, normal, occlusion and roughness maps from a picture.',
    load: () => import('./material/engines'),
  },
};

export async function loadOperations(task: string): Promise<readonly Operation[]> {
  return Object.hasOwn(TASKS, task) ? (await TASKS[task].load()).default : [];
}

export async function loadOperation(id: string): Promise<Operation> {
  return pickOperation(await loadOperations(taskOf(id)), id);
}

export function pickOperation(operations: readonly Operation[], id: string): Operation {
  const operation = operations.find((candidate) => candidate.id === id);
  if (!operation) throw new InputError(`"${id}" is not an operation that this version of Mottle knows.`);
  return operation;
}
