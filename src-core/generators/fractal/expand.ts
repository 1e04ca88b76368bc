import { hash } from '../../numeric/random';
import { digitAt } from './address';
import type { ToneGrid } from './tone-grid';
import type { Dfa, SubstitutionTable } from './dfa';

/** One row of squares at one level. */
interface LevelRow {
  y: number;
  states: Int32Array;
  tones: Float32Array;
  keys: Int32Array;
}

/**
 * Substitutes `levels` times, a row at a time. Each level caches the ancestor of the last row that was asked for, so a
 * picture costs little more than one look-up a cell. Finer levels, to the end of `weights`, are averaged.
 *
 * Where a state has several tiles, each square chooses by a hash of its address, seeded with `key`.
 */
export function expand(
  dfa: Dfa & Partial<SubstitutionTable>,
  weights: number[],
  levels: number,
  key: number,
): ToneGrid {
  const { base, firstTile, start } = dfa;
  const next = Int32Array.from(dfa.next);
  const gains = gainsOf(dfa, weights, levels);
  const lines = gains.map((_, level): LevelRow => {
    const length = base ** level;
    const keys = new Int32Array(firstTile ? length : 1);
    return { y: -1, states: new Int32Array(length), tones: new Float32Array(length), keys };
  });
  const [root] = lines;
  root.y = 0;
  root.states[0] = start;
  root.tones[0] = gains[0][start];
  root.keys[0] = key;

  function lineAt(level: number, y: number): LevelRow {
    const line = lines[level];
    if (line.y === y) return line;
    line.y = y;
    const above = lineAt(level - 1, Math.floor(y / base));
    const tiles = firstTile
      ? above.states.map((state, i) => chooseTile(firstTile, state, above.keys[i]))
      : above.states;
    for (let column = 0; column < base; column++) {
      const digit = digitAt(base, column, y % base);
      fillColumn(line, above.tones, tiles, next.subarray(digit), gains[level], base, column);
      if (firstTile && level < levels)
        above.keys.forEach((key, i) => (line.keys[i * base + column] = hash(key, digit)));
    }
    return line;
  }
  return { side: base ** levels, row: (y) => lineAt(levels, y).tones };
}

/** Writes one part of every square of the line above. `next` starts at that part's digit. */
function fillColumn(
  { states, tones }: LevelRow,
  tonesAbove: Float32Array,
  tiles: Int32Array,
  next: Int32Array,
  gain: Float32Array,
  base: number,
  column: number,
): void {
  const parts = base * base;
  for (let i = 0, at = column; i < tiles.length; i++, at += base) {
    const state = next[tiles[i] * parts];
    states[at] = state;
    tones[at] = tonesAbove[i] + gain[state];
  }
}

/** The state and the key of the square at an address, after the same choices as `expand` makes. */
export function descend({ base, start, next, firstTile }: SubstitutionTable, address: number[], key: number) {
  for (const digit of address) {
    start = next[chooseTile(firstTile, start, key) * base * base + digit];
    key = hash(key, digit);
  }
  return { start, key };
}

function chooseTile(firstTile: number[], state: number, key: number): number {
  return firstTile[state] + ((key >>> 1) % (firstTile[state + 1] - firstTile[state]));
}

/** For each level, what a state adds to the tone there. The last also holds the mean of all that lies deeper. */
function gainsOf(
  { base, colours, next, firstTile }: Dfa & Partial<SubstitutionTable>,
  weights: number[],
  levels: number,
): Float32Array[] {
  const gains = weights.map((weight) => Float32Array.from(colours, (colour) => weight * colour));
  for (let level = weights.length - 2; level >= levels; level--) {
    for (let state = 0; state < colours.length; state++) {
      const [from, to] = [state, state + 1].map((index) => (firstTile?.[index] ?? index) * base * base);
      let sum = 0;
      for (let at = from; at < to; at++) sum += gains[level + 1][next[at]];
      gains[level][state] += sum / (to - from);
    }
  }
  return gains.slice(0, levels + 1);
}
