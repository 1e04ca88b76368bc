import { MAX_RESULT_SIDE } from '../../image/limits';
import { hash } from '../../numeric/random';
import type { Raster } from '../../image/raster';
import { UsageError } from '../../runtime/errors';
import type { Work } from '../../runtime/work';
import { parseAddress } from './address';
import { deepestWithin, USUAL_SIDE } from './depth';
import type { Description, LSystem, Regular } from './description';
import { determinise } from './determinise';
import { descend, expand } from './expand';
import { depthWeights, type Grid } from './grid';
import { inFigures } from './limits';
import { machineOfTiles } from './machine';
import { networkOf } from './network';
import { paintGrid, type Look } from './paint';
import { fittedGrid, framedGrid, usualGeneration } from './turtle-grids';

/** The room around a free L-system in a picture of a given size, as a share of its own. */
const MARGIN = 0.04;

interface View extends Look {
  depth?: number;
  zoom: string;
  shading: number;
  /** With a seed, each square takes one of its symbol's tiles. Without, they all lie over each other. */
  seed?: number;
}

interface Laid {
  grid: Grid;
  depth: number;
  /** Those of the automaton that drew it, without the blank one. */
  states?: number;
}

export function drawFractal(description: Description, view: View, work: Work): Omit<Laid, 'grid'> & { raster: Raster } {
  const { grid, ...facts } =
    description.kind === 'l-system' ? layTurtle(description, view, work) : layRegular(description, view, work);
  return { raster: paintGrid(grid, description.topColour, view, work), ...facts };
}

function layRegular(description: Regular, view: View, work: Work): Laid {
  const { base } = description;
  const { size, seed, mirror, depth = deepestWithin(base, USUAL_SIDE) } = view;
  const zoom = parseAddress(base, view.zoom);
  checkPicture(base ** depth, depth, view);
  const pixels = size ? Math.ceil(Math.max(size.width, size.height) / (mirror ? 2 : 1)) : Infinity;
  let levels = 0;
  while (levels < depth && base ** levels < pixels) levels++;

  const weights = depthWeights(depth, view.shading);
  if (seed !== undefined && description.kind === 'tiles') {
    const machine = machineOfTiles(description);
    const { start, key } = descend(machine, zoom, hash(seed, 0));
    return { grid: expand({ ...machine, start }, weights, levels, key), depth };
  }
  const machine = determinise(networkOf(description), zoom, depth, work.checkpoint);
  return { grid: expand(machine, weights, levels, 0), depth, states: machine.colours.length - 1 };
}

function layTurtle(system: LSystem, view: View, { checkpoint }: Work): Laid {
  const { base } = system;
  const { zoom, shading, size } = view;
  if (base === undefined) {
    if (zoom) throw new UsageError('An L-system without a base has no addresses to zoom to. Clear the zoom.');
    const depth = view.depth ?? usualGeneration(system, checkpoint);
    const checkSide = (side: number) => checkPicture(side, depth, view);
    return { grid: fittedGrid(system, { depth, shading, margin: size ? MARGIN : 0 }, checkSide, checkpoint), depth };
  }
  const depth = view.depth ?? deepestWithin(base, USUAL_SIDE);
  if (base ** depth > MAX_RESULT_SIDE) throw tooDeep(depth);
  checkPicture(base ** depth, depth, view);
  return { grid: framedGrid(system, base, { zoom: parseAddress(base, zoom), depth, shading }, checkpoint), depth };
}

/** Without a size, each of the `side` cells is a pixel. */
function checkPicture(side: number, depth: number, { size, mirror }: Look): void {
  if (!size && side * (mirror ? 2 : 1) > MAX_RESULT_SIDE) throw tooDeep(depth, ', or give a size');
}

function tooDeep(depth: number, otherRemedy = ''): UsageError {
  return new UsageError(
    `At depth ${depth}, the picture runs over the limit of ${inFigures(MAX_RESULT_SIDE)} cells a side. ` +
      `Lower the depth${otherRemedy}.`,
  );
}
