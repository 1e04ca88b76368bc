import type { Box } from '../../numeric/box';
import { censusOf, hexRowShift } from './census';
import { wrapCell, centred, isOnGrid } from './grid';
import { hasDyingStates, type Rule } from './rules/rule';
import type { Simulation } from './simulation';

export const MAX_SHADE = 255;

/** By age, no live cell is shaded lower than this, so that it stands out from the background. */
const MIN_LIVE_SHADE = 48;
/** A trail starts at this shade, and fades to the background. */
const MAX_TRAIL_SHADE = 192;
const DEFAULT_SPAN = 32;

/**
 * The cells that a picture shows. For hexagons, x counts drawn columns (see `hexRowShift`), and the top row is even.
 */
export function viewOf({ spec: { frame, grid, staggered }, universe }: Simulation): Box {
  const box = frame ? centred(frame) : censusOf(universe, staggered).box;
  if (!staggered) return box;
  const y = box.y - (box.y & 1);
  if (!frame) return { x: box.x - 1, y: y - 2, width: box.width + 3, height: box.height + 4 + (box.y & 1) };
  if (grid.topology === 'T' || grid.width === 0) return { ...box, y };
  // Drawn as hexagons, a grid that does not wrap is a rhombus, which needs room on both sides.
  const slant = (box.height >> 2) + 2;
  return { x: box.x - slant, y: y - 2, width: box.width + 2 * slant, height: box.height + 4 };
}

/** Each cell's place on the colour ramp, from 0 to `MAX_SHADE`, row by row. */
export function shadesOf(simulation: Simulation, view: Box): Uint8Array {
  const { universe } = simulation;
  const { grid, staggered } = simulation.spec;
  const shade = shader(simulation);
  const shades = new Uint8Array(view.width * view.height);
  for (let row = 0; row < view.height; row++) {
    const left = view.x + (staggered ? hexRowShift(view.y + row) : 0);
    for (let column = 0, length = 1; column < view.width; column += length, length = 1) {
      const place = { x: left + column, y: view.y + row };
      const cell = isOnGrid(grid, place.x, place.y) ? place : grid.topology === 'T' && wrapCell(grid, place);
      const tile = cell && universe.findTile(cell.x, cell.y);
      if (cell && !tile) length = universe.side - ((cell.x + (grid.width >> 1)) & (universe.side - 1));
      if (!cell || !tile) continue;
      length = Math.min(view.width - column, tile.x + universe.columnsOf(tile) - cell.x);
      const from = universe.indexIn(tile, cell.x, cell.y);
      const to = row * view.width + column;
      for (let i = 0; i < length; i++)
        shades[to + i] = shade(universe.read(tile, from + i), tile.changedAt?.[from + i] ?? 0);
    }
  }
  return shades;
}

/** Each state's shade. Dying states fade from the top of the ramp to the background, and others rise in order. */
export function stateShades(rule: Rule): Uint8Array {
  const { states } = rule;
  const rankOf = (state: number) => (state > 0 && hasDyingStates(rule) ? states - state : state);
  return Uint8Array.from({ length: states }, (_, state) => Math.round((MAX_SHADE * rankOf(state)) / (states - 1)));
}

export function spanOf({ span, colourBy }: Simulation['settings'], step: number): number {
  return span ?? (colourBy === 'age' ? Math.max(1, step) : DEFAULT_SPAN);
}

/** Returns the function that shades a cell from its state and its tile's `changedAt` entry. */
function shader({ spec: { rule }, settings, universe }: Simulation): (state: number, changedAt: number) => number {
  const { colourBy } = settings;
  const byState = stateShades(rule);
  if (colourBy === 'state') return (state) => byState[state];
  const now = universe.step + 1;
  const span = spanOf(settings, universe.step);
  const overSpan = (shade: (left: number) => number) =>
    Uint8Array.from({ length: span + 1 }, (_, steps) => Math.round(shade(1 - steps / span)));
  const live = (fraction: number) => MIN_LIVE_SHADE + (MAX_SHADE - MIN_LIVE_SHADE) * fraction;
  if (colourBy === 'age') {
    const byAge = overSpan(live);
    return (state, changedAt) => (state > 0 ? byAge[Math.min(span, now - changedAt)] : 0);
  }
  if (colourBy === 'rings') {
    const byBirth = overSpan((left) => live(Math.abs(2 * left - 1)));
    return (state, changedAt) => (state > 0 ? byBirth[(changedAt - 1) % span] : 0);
  }
  // Live states take the part of the ramp above the trails.
  const trailTop = rule.states > 2 ? MAX_TRAIL_SHADE / 2 : MAX_TRAIL_SHADE;
  const aboveTrails = byState.map((shade) => Math.round(trailTop + shade * (1 - trailTop / MAX_SHADE)));
  const byDeath = overSpan((left) => trailTop * left * left);
  return (state, changedAt) =>
    state > 0 ? aboveTrails[state] : changedAt > 0 ? byDeath[Math.min(span, now - changedAt)] : 0;
}
