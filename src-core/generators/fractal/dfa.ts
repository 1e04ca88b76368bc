import { digitAt } from './address';
import type { Cell, TileSystem } from './description';
import { compose, orient, UPRIGHT } from './orientation';

/** The state of the background, which has colour 0 and leads only to itself. */
export const DEAD_STATE = 0;

/**
 * A complete deterministic finite automaton over addresses. It is also a substitution system: the tile of a state is
 * its row of `next`.
 */
export interface Dfa {
  base: number;
  start: number;
  colours: number[];
  /** At `tile * base² + digit`, the state of that part. */
  next: number[];
}

/** A nondeterministic substitution system, whose `next` has a row for each tile, and not for each state. */
export interface SubstitutionTable extends Dfa {
  /** State s may take any tile from `firstTile[s]` up to `firstTile[s + 1]`. */
  firstTile: number[];
}

/** Gives each orientation of a symbol its own state, so that the table has no rotations or reflections left. */
export function substitutionTableOf({ base, tiles, colours, start }: TileSystem): SubstitutionTable {
  const tilesOf = new Map<string | undefined, Cell[][]>();
  for (const { symbol, cells } of tiles) (tilesOf.get(symbol) ?? tilesOf.set(symbol, []).get(symbol))?.push(cells);

  const variants: Pick<Cell, 'symbol' | 'orientation'>[] = [{ orientation: UPRIGHT }];
  const states = new Map<string, number>();
  function stateOf(symbol: string | undefined, orientation: number): number {
    if (symbol === undefined) return DEAD_STATE;
    const key = `${orientation}${symbol}`;
    const state = states.get(key) ?? variants.push({ symbol, orientation }) - 1;
    states.set(key, state);
    return state;
  }

  const first = stateOf(start.symbol, start.orientation);
  const next: number[] = [];
  const firstTile = [0];
  // `stateOf` appends to `variants` as this runs, so the loop is a breadth-first search.
  for (const { symbol, orientation } of variants) {
    for (const cells of tilesOf.get(symbol) ?? [[]]) {
      const parts = new Array<number>(base * base).fill(DEAD_STATE);
      cells.forEach((cell, i) => {
        const [column, row] = orient(orientation, base, i % base, base - 1 - Math.floor(i / base));
        parts[digitAt(base, column, row)] = stateOf(cell.symbol, compose(orientation, cell.orientation));
      });
      next.push(...parts);
    }
    firstTile.push(next.length / (base * base));
  }
  return { base, start: first, colours: variants.map(({ symbol = '' }) => colours.get(symbol) ?? 0), next, firstTile };
}
