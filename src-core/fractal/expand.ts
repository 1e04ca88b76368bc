import { hash } from '../image/random';
import type { Grid } from './grid';
import type { Machine } from './machine';

/**
 * Substitutes `levels` times, a row at a time. Each level keeps the row above the one that was last asked for, so a
 * picture costs little more than one look-up a cell. What lies deeper, to the end of `weights`, is averaged.
 *
 * Where a state has several tiles, each square chooses by a key that comes from its address, starting from `key`.
 */
export function expand(machine: Machine, weights: number[], levels: number, key: number): Grid {
  const { base, firstTile, start } = machine;
  const next = Int32Array.from(machine.next);
  const gains = gainsOf(machine, weights, levels);
  const lines = gains.map((_, level) => {
    const length = base ** level;
    const keys = new Int32Array(firstTile ? length : 1);
    return { y: -1, states: new Int32Array(length), tones: new Float32Array(length), keys };
  });
  [lines[0].y, lines[0].states[0], lines[0].tones[0], lines[0].keys[0]] = [0, start, gains[0][start], key];

  function lineAt(level: number, y: number) {
    const line = lines[level];
    if (line.y === y) return line;
    line.y = y;
    const above = lineAt(level - 1, Math.floor(y / base));
    const { states, tones, keys } = line;
    const [gain, row, parts] = [gains[level], y % base, base * base];
    for (let i = 0, at = 0; i < above.states.length; i++) {
      const tile = firstTile ? chooseTile(firstTile, above.states[i], above.keys[i]) : above.states[i];
      const tone = above.tones[i];
      for (let digit = row; digit < parts; digit += base, at++) {
        const state = next[tile * parts + digit];
        states[at] = state;
        tones[at] = tone + gain[state];
        if (firstTile && level < levels) keys[at] = hash(above.keys[i], digit);
      }
    }
    return line;
  }
  return { side: base ** levels, row: (y) => lineAt(levels, y).tones };
}

/** The state and the key of the square at an address, after the same choices as `expand` makes. */
export function descend({ base, start, next, firstTile }: Required<Machine>, address: number[], key: number) {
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
function gainsOf({ base, colours, next, firstTile }: Machine, weights: number[], levels: number): Float32Array[] {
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
