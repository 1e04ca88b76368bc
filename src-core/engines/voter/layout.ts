import { enclose } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { grainReader, type Grain } from './grain';
import {
  createNeighbourhood,
  neighbourhoodOf,
  type Neighbourhood,
} from '../../generators/automata/voters/neighbourhood';
import { findRepeats } from './repeats';
import { boxOf, connectedGroups, type Tiles } from './tiles';

/** What is left out is fitted to the good data, for the shapes `fitted` and `elliptical`. */
export interface ShapeSettings extends Partial<Grain> {
  neighbourhood: 'fitted' | 'round' | 'square' | 'elliptical' | 'gaussian';
  radius?: number;
}

/** Which neighbourhood each tile of the hole has, all but its radius. */
export interface Layout {
  /** For each tile of the picture, an index into the list that `at` gives. */
  kinds: Uint16Array;
  at(radius: number): Neighbourhood[];
  /** The kinds below this are made of repeats. */
  repeatingKinds: number;
  /** The longest offset, if repeats decide every neighbourhood and leave the radius nothing to do. */
  fixedRadius?: number;
}

/** Smaller holes do as well by their grain alone. */
const MOST_SEARCHES_FOR_REPEATS = 128;

export function layOut(task: HealTask, tiles: Tiles, settings: ShapeSettings, checkpoint: () => void): Layout {
  const { neighbourhood, radius, stretch, direction } = settings;
  const kinds = new Uint16Array(tiles.columns * tiles.rows);
  const shape = neighbourhood === 'square' || neighbourhood === 'gaussian' ? neighbourhood : 'round';
  if (neighbourhood !== 'fitted' && neighbourhood !== 'elliptical') {
    return { kinds, repeatingKinds: 0, at: (radius) => [createNeighbourhood({ shape, radius, stretch, direction })] };
  }

  const seeksRepeats = neighbourhood === 'fitted' && (radius ?? stretch ?? direction) === undefined;
  const repeating: Neighbourhood[] = [];
  const others: number[][] = [];
  let longest = 0;
  connectedGroups(tiles, checkpoint).forEach((group, rank) => {
    checkpoint();
    const seeks = seeksRepeats && rank < MOST_SEARCHES_FOR_REPEATS;
    const repeats = seeks ? findRepeats(task, group.map((tile) => boxOf(tiles, tile)).reduce(enclose)) : [];
    if (repeats.length === 0) return void others.push(group);
    for (const tile of group) kinds[tile] = repeating.length;
    repeating.push(neighbourhoodOf(repeats));
    longest = Math.max(longest, ...repeats.map(({ x, y }) => Math.hypot(x, y)));
  });

  const readGrain = grainReader(task);
  const grains: Grain[] = [];
  for (const group of others) {
    for (const tile of group) {
      checkpoint();
      const found = readGrain(boxOf(tiles, tile));
      const grain = { stretch: stretch ?? found.stretch, direction: direction ?? found.direction };
      const index = grains.findIndex((other) => other.stretch === grain.stretch && other.direction === grain.direction);
      kinds[tile] = repeating.length + (index >= 0 ? index : grains.push(grain) - 1);
    }
  }
  const outline = (radius: number) => (grain: Grain) => {
    checkpoint();
    return createNeighbourhood({ shape, radius, ...grain });
  };
  return {
    kinds,
    at: (radius) => [...repeating, ...grains.map(outline(radius))],
    repeatingKinds: repeating.length,
    fixedRadius: grains.length === 0 ? longest : undefined,
  };
}
