import { refineRoles } from '#core/image/map-content';
import type { Work } from '#core/runtime/work';
import { picturesInZip } from '../../files/bundles';
import { drawOrigins, drawThumbnail, drawTile } from './display';
import { animate, decode, encode, encodeForProject, fingerprint, applyDeltas, findLosses, resize, zip } from './files';
import { convertFractal, drawSymbols, inferFractal } from './fractal';
import {
  changeMask,
  coverWithMask,
  findMarked,
  findRejected,
  growHole,
  hasErased,
  markErased,
  readMask,
  uniteMasks,
} from './masks';
import { isolateFill, operate } from './operate';
import { drawSample } from './samples';

/** All the pixel work there is. A procedure takes and gives plain data, with its pictures in shared memory. */
const procedures = {
  operate,
  isolateFill,
  learn: onDemand(async () => (await import('./learn')).learn),
  findTilings: onDemand(async () => (await import('./tiling')).findTilings),
  listCells: onDemand(async () => (await import('./automaton')).listCells),
  filmCells: onDemand(async () => (await import('./automaton')).filmCells),
  playCells: onDemand(async () => (await import('./automaton')).playCells),
  convertFractal,
  inferFractal,
  drawSymbols,
  decode,
  findLosses,
  encode,
  resize,
  animate,
  zip,
  encodeForProject,
  fingerprint,
  applyDeltas,
  readMask,
  growHole,
  changeMask,
  coverWithMask,
  findMarked,
  uniteMasks,
  markErased,
  hasErased,
  findRejected,
  drawTile,
  drawThumbnail,
  drawOrigins,
  packViewStack: onDemand(async () => (await import('./mix')).packViewStack),
  packBlendView: onDemand(async () => (await import('./mix')).packBlendView),
  drawSample,
  extractMap: onDemand(async () => (await import('./materials')).extractMap),
  packMaps: onDemand(async () => (await import('./materials')).packMaps),
  prepareForTarget: onDemand(async () => (await import('./materials')).prepareForTarget),
  encodeForTarget: onDemand(async () => (await import('./materials')).encodeForTarget),
  encodeWeights: onDemand(async () => (await import('./materials')).encodeWeights),
  identifyMaps: refineRoles,
  unzip: picturesInZip,
  drawNodes: onDemand(async () => (await import('./graph')).drawNodes),
};

/** For a procedure that needs an operation's declaration, whose schemas would slow the start of every command. */
function onDemand<Input, Output>(load: () => Promise<(input: Input, work: Work) => Promise<Output>>) {
  return async (input: Input, work: Work) => (await load())(input, work);
}

export type Procedures = typeof procedures;

export async function runProcedure(name: keyof Procedures, input: unknown, work: Work): Promise<unknown> {
  work.checkpoint();
  return (procedures[name] as (input: unknown, work: Work) => unknown)(input, work);
}
