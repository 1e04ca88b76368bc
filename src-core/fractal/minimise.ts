import { BLANK, type Machine } from './machine';

/** The smallest deterministic machine that draws the same (Moore's refinement), numbered in the order of reading. */
export function minimise({ base, start, colours, next }: Machine, checkpoint: () => void): Machine {
  const tileOf = (state: number) => next.slice(state * base * base, (state + 1) * base * base);
  const tiles = colours.map((_, state) => tileOf(state));
  let classes = colours;
  for (let count = 0; ;) {
    checkpoint();
    const [before, numbers] = [classes, new Map<string, number>()];
    classes = tiles.map((tile, state) => {
      const key = `${before[state]} ${tile.map((part) => before[part])}`;
      const number = numbers.get(key) ?? numbers.size;
      numbers.set(key, number);
      return number;
    });
    if (numbers.size === count) break;
    count = numbers.size;
  }

  const kept: number[] = [];
  const numbers: number[] = [];
  const numberOf = (state: number) => (numbers[classes[state]] ??= kept.push(state) - 1);
  const [, first] = [BLANK, start].map(numberOf);
  const smallest: number[] = [];
  for (const state of kept) smallest.push(...tiles[state].map(numberOf));
  return { base, start: first, colours: kept.map((state) => colours[state]), next: smallest };
}
