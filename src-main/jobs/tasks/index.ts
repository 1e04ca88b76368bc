import type { Work } from '#core/work/work';
import { filmCells, listCells, playCells } from './automaton';
import { drawOrigins, drawThumbnail, drawTile } from './display';
import { animate, decode, encode, encodeForProject, fingerprint, layPatches, locate, resize, zip } from './files';
import { convertFractal, drawSymbols, inferFractal } from './fractal';
import { drawNodes } from './graph';
import { learn } from './learn';
import { changeMask, coverWithMask, findMarked, markErased, readMask, uniteMasks } from './masks';
import { isolateFill, operate } from './operate';
import { drawSample } from './samples';

/** All the pixel work there is. A task takes and gives plain data, with its pictures in shared memory. */
const tasks = {
  operate,
  isolateFill,
  learn,
  listCells,
  filmCells,
  playCells,
  convertFractal,
  inferFractal,
  drawSymbols,
  decode,
  locate,
  encode,
  resize,
  animate,
  zip,
  encodeForProject,
  fingerprint,
  layPatches,
  readMask,
  changeMask,
  coverWithMask,
  findMarked,
  uniteMasks,
  markErased,
  drawTile,
  drawThumbnail,
  drawOrigins,
  drawSample,
  drawNodes,
};

export type Tasks = typeof tasks;

export async function runTask(name: keyof Tasks, input: unknown, work: Work): Promise<unknown> {
  work.checkpoint();
  return (tasks[name] as (input: unknown, work: Work) => unknown)(input, work);
}
