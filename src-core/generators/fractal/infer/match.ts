import { placeOf } from '../address';
import type { Dfa } from '../dfa';
import type { Pyramid } from './pyramid';

interface Square {
  level: number;
  x: number;
  y: number;
}

export interface Search {
  base: number;
  pyramid: Pyramid;
  topColour: number;
  /** The squared error, summed over its cells, up to which a square may borrow another's state. */
  tolerance: number;
  maxStates: number;
}

/**
 * Reads the squares from large to small. One that looks like an earlier one, at each depth that it has, takes that
 * one's state, and any other becomes a new state. With no tolerance, the automaton draws the picture exactly.
 * Gives nothing if that takes more than `maxStates`.
 */
export function matchSquares(search: Search, checkpoint: () => void): Dfa | undefined {
  const { base, pyramid, topColour, tolerance, maxStates } = search;
  const treeDepth = pyramid.length - 1;
  const sides = pyramid.map((_, level) => base ** level);
  // A number is a flat colour, and the first is `DEAD_STATE`.
  const states: (Square | number)[] = [0];
  const unusedFlats = new Set(Array.from({ length: topColour }, (_, i) => i + 1));

  /** The worst error over the depths, or Infinity once it passes `limit`. Coarse ones come first, as they are cheap. */
  function errorOf(square: Square, state: Square | number, limit: number): number {
    let worst = 0;
    for (let below = 0; square.level + below <= treeDepth; below++) {
      const count = sides[below];
      const area = sides[treeDepth - square.level - below] ** 2;
      const own = pyramid[square.level + below];
      const ownSide = sides[square.level + below];
      const flat = typeof state === 'number';
      const other = flat ? own : pyramid[state.level + below];
      const otherSide = flat ? 0 : sides[state.level + below];
      let error = 0;
      for (let y = 0; y < count; y++) {
        const from = (square.y * count + y) * ownSide + square.x * count;
        const otherFrom = flat ? 0 : (state.y * count + y) * otherSide + state.x * count;
        for (let x = 0; x < count; x++) error += (own[from + x] - (flat ? state : other[otherFrom + x])) ** 2;
        if (error * area > limit) return Infinity;
      }
      worst = Math.max(worst, error * area);
    }
    return worst;
  }

  function stateOf(square: Square): number {
    checkpoint();
    let [best, least] = [-1, Infinity];
    for (let state = 0; state < states.length && least > 0; state++) {
      const error = errorOf(square, states[state], Math.min(least, tolerance));
      if (error < least) [best, least] = [state, error];
    }
    // Only now, so that a single cell goes on as an earlier square of its colour does.
    let added: Square | number | undefined = best < 0 ? square : undefined;
    for (const flat of unusedFlats) {
      const error = errorOf(square, flat, Math.min(least, tolerance));
      if (error < least) [added, least] = [flat, error];
    }
    if (typeof added === 'number') unusedFlats.delete(added);
    return added === undefined ? best : states.push(added) - 1;
  }

  const start = stateOf({ level: 0, x: 0, y: 0 });
  const next: number[] = [];
  for (const [state, square] of states.entries()) {
    for (let digit = 0; digit < base * base; digit++) {
      if (typeof square === 'number') next.push(state);
      else {
        const { column, row } = placeOf(base, digit);
        next.push(stateOf({ level: square.level + 1, x: square.x * base + column, y: square.y * base + row }));
      }
    }
    if (states.length - 1 > maxStates) return undefined;
  }
  const colours = states.map((square) =>
    typeof square === 'number' ? square : Math.round(pyramid[square.level][square.y * sides[square.level] + square.x]),
  );
  return { base, start, colours, next };
}
