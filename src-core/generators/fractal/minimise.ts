import { DEAD_STATE, type Dfa } from './dfa';

/** The minimal DFA that draws the same, with its states numbered breadth first. */
export function minimise({ base, start, colours, next }: Dfa, checkpoint: () => void): Dfa {
  const tiles = colours.map((_, state) => next.slice(state * base * base, (state + 1) * base * base));
  const classes = equivalenceClasses(colours, tiles, checkpoint);
  const kept: number[] = [];
  const numbers: number[] = [];
  const numberOf = (state: number) => (numbers[classes[state]] ??= kept.push(state) - 1);
  // The dead state keeps the number 0.
  numberOf(DEAD_STATE);
  const first = numberOf(start);
  const smallest: number[] = [];
  for (const state of kept) smallest.push(...tiles[state].map(numberOf));
  return { base, start: first, colours: kept.map((state) => colours[state]), next: smallest };
}

/**
 * Moore's partition refinement, which splits classes until the states of each agree in colour and in their targets'
 * classes. A round looks only at the predecessors of states that have just moved, so a long chain takes linear time.
 */
function equivalenceClasses(colours: number[], tiles: number[][], checkpoint: () => void): number[] {
  const sources = tiles.map((): number[] => []);
  tiles.forEach((tile, state) => new Set(tile).forEach((part) => sources[part].push(state)));
  const classes = tiles.map(() => 0);
  const sizes = [tiles.length];

  for (let worklist = new Set(tiles.keys()); worklist.size > 0;) {
    checkpoint();
    const groups = new Map<string, number[]>();
    for (const state of worklist) {
      const key = `${classes[state]} ${colours[state]} ${tiles[state].map((part) => classes[part])}`;
      (groups.get(key) ?? groups.set(key, []).get(key))?.push(state);
    }
    worklist = new Set();
    // The largest comes last, and keeps its class if nothing else is left in it.
    for (const group of [...groups.values()].sort((a, b) => a.length - b.length)) {
      if (group.length === sizes[classes[group[0]]]) continue;
      sizes[classes[group[0]]] -= group.length;
      const added = sizes.push(group.length) - 1;
      for (const state of group) {
        classes[state] = added;
        for (const source of sources[state]) worklist.add(source);
      }
    }
  }
  return classes;
}
