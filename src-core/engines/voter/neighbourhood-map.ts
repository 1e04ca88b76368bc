import { enclose } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { anisotropyEstimator, type Anisotropy } from './anisotropy';
import {
  createNeighbourhood,
  neighbourhoodOf,
  type Neighbourhood,
} from '../../generators/automata/voters/neighbourhood';
import { findRepeats } from './repeats';
import { boxOf, connectedComponents, type TileSet } from './tiles';

/** A stretch or direction that is left out is fitted to the known pixels, for `fitted` and `elliptical`. */
export interface ShapeSettings extends Partial<Anisotropy> {
  neighbourhood: 'fitted' | 'round' | 'square' | 'elliptical' | 'gaussian';
  radius?: number;
}

/** Which neighbourhood each tile of the hole has, all but its radius. */
export interface NeighbourhoodMap {
  /** For each tile of the picture, an index into the list that `withRadius` gives. */
  neighbourhoodIds: Uint16Array;
  withRadius(radius: number): Neighbourhood[];
  /** The first so many neighbourhoods consist of the offsets that `findRepeats` found. */
  repeatingCount: number;
  /** The longest offset, if repeats decide every neighbourhood and leave the radius nothing to do. */
  fixedRadius?: number;
  /** That of the largest hole which has one, where it begins. */
  anisotropy?: Anisotropy;
}

/** Only the largest holes are searched for repeats. The others do as well by anisotropy alone. */
const MOST_SEARCHES_FOR_REPEATS = 128;

export function fitNeighbourhoods(
  task: HealTask,
  tiles: TileSet,
  settings: ShapeSettings,
  checkpoint: () => void,
): NeighbourhoodMap {
  const { neighbourhood, radius, stretch, direction } = settings;
  const neighbourhoodIds = new Uint16Array(tiles.columns * tiles.rows);
  const shape = neighbourhood === 'square' || neighbourhood === 'gaussian' ? neighbourhood : 'round';
  if (neighbourhood !== 'fitted' && neighbourhood !== 'elliptical') {
    return {
      neighbourhoodIds,
      repeatingCount: 0,
      withRadius: (radius) => [createNeighbourhood({ shape, radius, stretch, direction })],
    };
  }

  const seeksRepeats = neighbourhood === 'fitted' && (radius ?? stretch ?? direction) === undefined;
  const repeating: Neighbourhood[] = [];
  const others: number[][] = [];
  let longest = 0;
  connectedComponents(tiles, checkpoint).forEach((group, rank) => {
    checkpoint();
    const seeks = seeksRepeats && rank < MOST_SEARCHES_FOR_REPEATS;
    const repeats = seeks ? findRepeats(task, group.map((tile) => boxOf(tiles, tile)).reduce(enclose)) : [];
    if (repeats.length === 0) return void others.push(group);
    for (const tile of group) neighbourhoodIds[tile] = repeating.length;
    repeating.push(neighbourhoodOf(repeats));
    longest = Math.max(longest, ...repeats.map(({ x, y }) => Math.hypot(x, y)));
  });

  const estimateAnisotropy = anisotropyEstimator(task);
  const anisotropies: Anisotropy[] = [];
  for (const group of others) {
    for (const tile of group) {
      checkpoint();
      const found = estimateAnisotropy(boxOf(tiles, tile));
      const anisotropy = { stretch: stretch ?? found.stretch, direction: direction ?? found.direction };
      const index = anisotropies.findIndex(
        (other) => other.stretch === anisotropy.stretch && other.direction === anisotropy.direction,
      );
      neighbourhoodIds[tile] = repeating.length + (index >= 0 ? index : anisotropies.push(anisotropy) - 1);
    }
  }
  const outline = (radius: number) => (anisotropy: Anisotropy) => {
    checkpoint();
    return createNeighbourhood({ shape, radius, ...anisotropy });
  };
  return {
    neighbourhoodIds,
    withRadius: (radius) => [...repeating, ...anisotropies.map(outline(radius))],
    repeatingCount: repeating.length,
    anisotropy: anisotropies[0],
    fixedRadius: anisotropies.length === 0 ? longest : undefined,
  };
}
