import { InputError } from '../work/errors';
import { automatonCells } from './automaton/cells';
import { cropBox } from './crop/box';
import { evenLight } from './even/light';
import { fractalExact } from './fractal/exact';
import { fractalRandom } from './fractal/random';
import { graphNodes } from './graph/nodes';
import { growLearned } from './grow/learned';
import { growSpectral } from './grow/spectral';
import { growPatch } from './grow/patch';
import { growUniversal } from './grow/universal';
import { healPatch } from './heal/patch';
import { healVoter } from './heal/voter';
import { mixPatch } from './mix/patch';
import { mixUniversal } from './mix/universal';
import { taskOf, type Operation } from './operation';
import { rectifyCorners } from './rectify/corners';
import { tilePatch } from './tile/patch';

/** Every operation. The first of each task is its default engine. */
export const OPERATIONS: readonly Operation[] = [
  healPatch,
  healVoter,
  mixPatch,
  mixUniversal,
  growPatch,
  growUniversal,
  growLearned,
  growSpectral,
  automatonCells,
  tilePatch,
  fractalExact,
  fractalRandom,
  graphNodes,
  cropBox,
  rectifyCorners,
  evenLight,
];

/** The jobs that operations do. Each is a command. */
export const TASKS: Record<string, { title: string; summary: string }> = {
  heal: { title: 'Heal', summary: 'Fill a hole in a photo from what surrounds it.' },
  mix: { title: 'Mix', summary: 'Mix two to eight textures in exact ratios.' },
  grow: { title: 'Grow', summary: 'Grow a sample to any size.' },
  automaton: { title: 'Automata', summary: 'Run a cellular automaton.' },
  tile: { title: 'Tile', summary: 'Make a photo seamless at its own size.' },
  fractal: { title: 'Fractals', summary: 'Draw a fractal from an expression, an automaton, tiles or an L-system.' },
  graph: { title: 'Signal graphs', summary: 'Draw a pattern from a graph of noise, filters, curves and loops.' },
  crop: { title: 'Crop', summary: 'Keep a rectangle of a picture.' },
  rectify: { title: 'Straighten', summary: 'Correct the perspective of a surface photographed at an angle.' },
  even: { title: 'Even light', summary: 'Even out the lighting of a photo.' },
};

export function operationsFor(task: string): Operation[] {
  return OPERATIONS.filter(({ id }) => taskOf(id) === task);
}

export function findOperation(id: string): Operation {
  const operation = OPERATIONS.find((candidate) => candidate.id === id);
  if (!operation) throw new InputError(`"${id}" is not an operation that this version of Mottle knows.`);
  return operation;
}
