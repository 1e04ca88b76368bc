import type { Box } from '../../numeric/box';
import { censusOf, driftOf } from './census';
import { cellBehind, centred, holds } from './grid';
import { hasDyingStates, type Rule } from './rules/rule';
import type { World } from './world';

export const TOP_SHADE = 255;

/** By age, no live cell is shaded lower than this, so that it stands out from the ground. */
const OLDEST = 48;
/** A trail starts here, and fades to the ground. */
const FRESH_TRAIL = 192;
const USUAL_SPAN = 32;

/** The cells that a picture shows. In a honeycomb its x counts columns (see `driftOf`), and its top row is even. */
export function viewOf({ scheme: { frame, grid, staggered }, plane }: World): Box {
  const box = frame ? centred(frame) : censusOf(plane, staggered).box;
  if (!staggered) return box;
  const y = box.y - (box.y & 1);
  if (!frame) return { x: box.x - 1, y: y - 2, width: box.width + 3, height: box.height + 4 + (box.y & 1) };
  if (grid.topology === 'T' || grid.width === 0) return { ...box, y };
  // A grid with edges of its own is a rhombus.
  const lean = (box.height >> 2) + 2;
  return { x: box.x - lean, y: y - 2, width: box.width + 2 * lean, height: box.height + 4 };
}

/** Each cell's place on the colour ramp, from 0 to `TOP_SHADE`, row by row. */
export function shadesOf(world: World, view: Box): Uint8Array {
  const { plane } = world;
  const { grid, staggered } = world.scheme;
  const shade = shader(world);
  const shades = new Uint8Array(view.width * view.height);
  for (let row = 0; row < view.height; row++) {
    const left = view.x + (staggered ? driftOf(view.y + row) : 0);
    for (let column = 0, length = 1; column < view.width; column += length, length = 1) {
      const place = { x: left + column, y: view.y + row };
      const cell = holds(grid, place.x, place.y) ? place : grid.topology === 'T' && cellBehind(grid, place);
      const tile = cell && plane.findTile(cell.x, cell.y);
      if (cell && !tile) length = plane.side - ((cell.x + (grid.width >> 1)) & (plane.side - 1));
      if (!cell || !tile) continue;
      length = Math.min(view.width - column, tile.x + plane.columnsOf(tile) - cell.x);
      const [from, to] = [plane.indexIn(tile, cell.x, cell.y), row * view.width + column];
      for (let i = 0; i < length; i++)
        shades[to + i] = shade(plane.read(tile, from + i), tile.changedAt?.[from + i] ?? 0);
    }
  }
  return shades;
}

/** Each state's shade. Dying states fade from the top of the ramp towards the ground, and others climb it. */
export function stateShades(rule: Rule): Uint8Array {
  const { states } = rule;
  const rankOf = (state: number) => (state > 0 && hasDyingStates(rule) ? states - state : state);
  return Uint8Array.from({ length: states }, (_, state) => Math.round((TOP_SHADE * rankOf(state)) / (states - 1)));
}

/** `changedAt` is as in a tile. */
function shader({ scheme: { rule }, settings, plane }: World): (state: number, changedAt: number) => number {
  const { colourBy } = settings;
  const byState = stateShades(rule);
  if (colourBy === 'state') return (state) => byState[state];
  const now = plane.step + 1;
  const span = settings.span ?? (colourBy === 'age' ? Math.max(1, plane.step) : USUAL_SPAN);
  const overSpan = (shade: (left: number) => number) =>
    Uint8Array.from({ length: span + 1 }, (_, steps) => Math.round(shade(1 - steps / span)));
  const live = (share: number) => OLDEST + (TOP_SHADE - OLDEST) * share;
  if (colourBy === 'age') {
    const byAge = overSpan(live);
    return (state, changedAt) => (state > 0 ? byAge[Math.min(span, now - changedAt)] : 0);
  }
  if (colourBy === 'rings') {
    const byBirth = overSpan((left) => live(Math.abs(2 * left - 1)));
    return (state, changedAt) => (state > 0 ? byBirth[(changedAt - 1) % span] : 0);
  }
  // The states share what the trails leave of the ramp.
  const trailTop = rule.states > 2 ? FRESH_TRAIL / 2 : FRESH_TRAIL;
  const aboveTrails = byState.map((shade) => Math.round(trailTop + shade * (1 - trailTop / TOP_SHADE)));
  const byDeath = overSpan((left) => trailTop * left * left);
  return (state, changedAt) =>
    state > 0 ? aboveTrails[state] : changedAt > 0 ? byDeath[Math.min(span, now - changedAt)] : 0;
}
