import type { Box, Point } from '../../numeric/box';
import { hash, hashUnit } from '../../numeric/random';
import { centred, isOnGrid } from './grid';
import { boundsOf, type Pattern } from './rle';
import { hasDyingStates, isQuiescent, runsDownwards, growsAtLightSpeed, type Rule } from './rules/rule';
import type { AutomatonSpec } from './spec';
import type { Settings } from './settings';

/** The side of a soup, which is a random start, on an infinite plane. */
const DEFAULT_SOUP_SIDE = 64;

/** The cells of step 0. */
export interface Start {
  /** Their bounding box. */
  box: Box;
  /** Some may lie beyond the grid. */
  forEach(visit: (x: number, y: number, state: number) => void): void;
}

export function startOf(spec: AutomatonSpec, settings: Settings, seed: number): Start {
  const { rule, pattern, frame } = spec;
  if (pattern) return patternStart(pattern, placeOf(pattern, spec));
  const top = runsDownwards(rule) && frame ? centred(frame).y : 0;
  const kind = kindOfStart(rule, settings);
  if (kind === 'random') return randomStart(spec, settings, top, seed);
  return { box: { x: 0, y: top, width: 1, height: 1 }, forEach: (visit) => kind === 'cell' && visit(0, top, 1) };
}

export function kindOfStart(rule: Rule, { start, density, patch, symmetry }: Settings): Settings['start'] {
  if (start !== 'auto') return start;
  if (density !== undefined || patch !== undefined || symmetry !== 'none') return 'random';
  if (runsDownwards(rule) || growsAtLightSpeed(rule)) return 'cell';
  return rule.family === 'table' && rule.outside && !isQuiescent(rule) ? 'empty' : 'random';
}

/** Whether another seed can give other cells. */
export function dependsOnSeed({ rule, pattern }: AutomatonSpec, settings: Settings): boolean {
  return rule.family === 'voter' || (!pattern && kindOfStart(rule, settings) === 'random');
}

function patternStart({ runs }: Pattern, at: Point): Start {
  const box = boundsOf(runs);
  return {
    box: { ...box, x: box.x + at.x, y: box.y + at.y },
    forEach(visit) {
      for (const { x, y, length, state } of runs) for (let i = 0; i < length; i++) visit(at.x + x + i, at.y + y, state);
    },
  };
}

/** As Golly has it: where the file says, or else in the middle of a grid, or at its top left if it is too large. */
function placeOf({ position, size, runs }: Pattern, { grid, frame }: AutomatonSpec): Point {
  const room = frame ?? grid;
  if (position) {
    const { x, y, width, height } = boundsOf(runs);
    const [left, top] = [position.x + x, position.y + y];
    if (isOnGrid(room, left, top) && isOnGrid(room, left + width - 1, top + height - 1)) return position;
  }
  if (room.width === 0 && room.height === 0) return { x: 0, y: 0 };
  const fits = size.width <= (grid.width || Infinity) && size.height <= (grid.height || Infinity);
  return centred(fits ? size : grid);
}

/** Each cell's random number is keyed by its position, so a larger grid or a higher density only adds cells. */
function randomStart(
  { rule, grid, frame, staggered }: AutomatonSpec,
  settings: Settings,
  top: number,
  seed: number,
): Start {
  const { patch, symmetry } = settings;
  const liveStates = hasDyingStates(rule) ? 1 : rule.states - 1;
  const density = settings.density ?? liveStates / (liveStates + 1);
  const sideOf = (length = 0, most: number) => Math.min(patch ?? (length || DEFAULT_SOUP_SIDE), most || Infinity);
  const whole = centred({ width: sideOf(frame?.width, grid.width), height: sideOf(frame?.height, grid.height) });
  const box = runsDownwards(rule) ? { ...whole, y: top, height: 1 } : whole;
  const isSoup = patch !== undefined || !frame;
  const radius = (Math.min(box.width, box.height) - 1) >> 1;
  const isLeftOut = (x: number, y: number) =>
    isSoup &&
    ((staggered && Math.max(Math.abs(x), Math.abs(y), Math.abs(x - y)) > radius) ||
      // An even side has a row too many to be its own mirror image.
      (symmetry !== 'none' && (2 * Math.abs(x) >= box.width || (box.height > 1 && 2 * Math.abs(y) >= box.height))));
  return {
    box,
    forEach(visit) {
      for (let y = box.y; y < box.y + box.height; y++) {
        for (let x = box.x; x < box.x + box.width; x++) {
          const [a, b] = symmetry === 'none' ? [x, y] : orbitKey(x, y - top, symmetry, rule.hexagonal);
          if (isLeftOut(x, y) || hashUnit(seed, a, b) >= density) continue;
          visit(x, y, liveStates > 1 ? 1 + (hash(seed, a, b, 1) % liveStates) : 1);
        }
      }
    },
  };
}

/** The same coordinates for all the cells that the symmetry maps onto each other. */
function orbitKey(x: number, y: number, symmetry: 'mirror' | 'kaleidoscope', hexagonal: boolean): number[] {
  if (symmetry === 'mirror') return [Math.abs(hexagonal ? 2 * x - y : x), Math.abs(y)];
  return (hexagonal ? [x, y, x - y] : [x, y]).map(Math.abs).sort((a, b) => a - b);
}
