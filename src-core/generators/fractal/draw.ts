// Fractals as languages of addresses, after Culik and Kari, "Mechanisms for Pattern Generation".
//
// A square divides into base × base parts, each named by a digit, so a cell is a word of digits (address.ts). An
// expression, an automaton or a tile system becomes an NFA (nfa.ts) and then a DFA (determinise.ts), whose states are
// substituted level by level to give each cell a tone (expand.ts). An L-system is drawn by a turtle instead
// (turtle.ts). paint.ts resamples the tones and colours them.
import { MAX_RESULT_SIDE } from '../../image/limits';
import { hash } from '../../numeric/random';
import type { Raster } from '../../image/raster';
import { UsageError } from '../../runtime/errors';
import type { Work } from '../../runtime/work';
import { parseAddress } from './address';
import { treeDepthWithin, DEFAULT_SIDE } from './tree-depth';
import type { Description, LSystem, Regular } from './description';
import { determinise } from './determinise';
import { descend, expand } from './expand';
import { levelWeights, type ToneGrid } from './tone-grid';
import { formatCount } from './limits';
import { substitutionTableOf } from './dfa';
import { nfaOf } from './nfa';
import { paintGrid, type FractalStyle } from './paint';
import { fittedGrid, addressedGrid, defaultGeneration } from './turtle-grids';

/** The margin around an L-system with no base, in a picture of a given size, as a fraction of its extent. */
const MARGIN = 0.04;

interface View extends FractalStyle {
  /** The tree depth that was asked for. */
  depth?: number;
  zoom: string;
  shading: number;
  /** With a seed, each square takes one of its symbol's tiles at random. Without, it takes the union of them all. */
  seed?: number;
}

interface Expansion {
  grid: ToneGrid;
  treeDepth: number;
  /** The number of states of the DFA that drew it, not counting the dead state. */
  states?: number;
}

export function drawFractal(
  description: Description,
  view: View,
  work: Work,
): Omit<Expansion, 'grid'> & { raster: Raster } {
  const { grid, ...facts } =
    description.kind === 'l-system' ? expandLSystem(description, view, work) : expandRegular(description, view, work);
  return { raster: paintGrid(grid, description.topColour, view, work), ...facts };
}

function expandRegular(description: Regular, view: View, work: Work): Expansion {
  const { base } = description;
  const { size, seed, mirror } = view;
  const treeDepth = view.depth ?? treeDepthWithin(base, DEFAULT_SIDE);
  const zoom = parseAddress(base, view.zoom);
  checkPicture(base ** treeDepth, treeDepth, view);
  const pixels = size ? Math.ceil(Math.max(size.width, size.height) / (mirror ? 2 : 1)) : Infinity;
  // Levels that are finer than a pixel are not expanded, but averaged.
  let levels = 0;
  while (levels < treeDepth && base ** levels < pixels) levels++;

  const weights = levelWeights(treeDepth, view.shading);
  if (seed !== undefined && description.kind === 'tiles') {
    const dfa = substitutionTableOf(description);
    const { start, key } = descend(dfa, zoom, hash(seed, 0));
    return { grid: expand({ ...dfa, start }, weights, levels, key), treeDepth };
  }
  const dfa = determinise(nfaOf(description), zoom, treeDepth, work.checkpoint);
  return { grid: expand(dfa, weights, levels, 0), treeDepth, states: dfa.colours.length - 1 };
}

function expandLSystem(system: LSystem, view: View, { checkpoint }: Work): Expansion {
  const { base } = system;
  const { zoom, shading, size } = view;
  if (base === undefined) {
    if (zoom) throw new UsageError('An L-system without a base has no addresses to zoom to. Clear the zoom.');
    const treeDepth = view.depth ?? defaultGeneration(system, checkpoint);
    const checkSide = (side: number) => checkPicture(side, treeDepth, view);
    return {
      grid: fittedGrid(system, { treeDepth, shading, margin: size ? MARGIN : 0 }, checkSide, checkpoint),
      treeDepth,
    };
  }
  const treeDepth = view.depth ?? treeDepthWithin(base, DEFAULT_SIDE);
  if (base ** treeDepth > MAX_RESULT_SIDE) throw tooDeep(treeDepth);
  checkPicture(base ** treeDepth, treeDepth, view);
  return {
    grid: addressedGrid(system, base, { zoom: parseAddress(base, zoom), treeDepth, shading }, checkpoint),
    treeDepth,
  };
}

/** Without a size, each of the `side` cells is a pixel. */
function checkPicture(side: number, treeDepth: number, { size, mirror }: FractalStyle): void {
  if (!size && side * (mirror ? 2 : 1) > MAX_RESULT_SIDE) throw tooDeep(treeDepth, ', or give a size');
}

function tooDeep(treeDepth: number, otherRemedy = ''): UsageError {
  return new UsageError(
    `At depth ${treeDepth}, the picture runs over the limit of ${formatCount(MAX_RESULT_SIDE)} cells a side. ` +
      `Lower the depth${otherRemedy}.`,
  );
}
