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
  /** The sum of squared errors over its cells up to which a square may reuse another's state. */
  tolerance: number;
  maxStates: number;
}

/**
 * Visits the squares breadth first. One that matches an earlier one, at each of its levels, takes that one's state, and
 * any other becomes a new state. With no tolerance, the automaton draws the picture exactly. Returns undefined if that
 * takes more than `maxStates`.
 */
export function matchSquares(search: Search, checkpoint: () => void): Dfa | undefined {
  const { base, pyramid, topColour, tolerance, maxStates } = search;
  const treeDepth = pyramid.length - 1;
  const sides = pyramid.map((_, level) => base ** level);
  // A number is a flat colour, and the first is `DEAD_STATE`.
  const states: (Square | number)[] = [0];
  const unusedFlats = new Set(Array.from({ length: topColour }, (_, i) => i + 1));

  /**
   * The worst error over the levels, or Infinity once it passes `limit`. Coarse levels come first, as they are cheap.
   */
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
    let best = -1;
    let least = Infinity;
    for (let state = 0; state < states.length && least > 0; state++) {
      const error = errorOf(square, states[state], Math.min(least, tolerance));
      if (error < least) {
        best = state;
        least = error;
      }
    }
    // New flat colours are tried last, so that a single cell prefers an earlier square of its colour and keeps its
    // detail.
    let added: Square | number | undefined = best < 0 ? square : undefined;
    for (const flat of unusedFlats) {
      const error = errorOf(square, flat, Math.min(least, tolerance));
      if (error < least) {
        added = flat;
        least = error;
      }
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
