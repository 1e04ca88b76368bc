import { digitAt } from './address';
import type { Cell, TileSystem } from './description';
import { compose, orient, UPRIGHT } from './orientation';

/** The state of the background, which has colour 0 and leads only to itself. */
export const DEAD_STATE = 0;

/** A complete automaton over addresses, which is also a substitution system: a state's tile is its row of `next`. */
export interface Dfa {
  base: number;
  start: number;
  colours: number[];
  /** At `tile * base² + digit`, the state of that part. */
  next: number[];
  /** State s may take any tile from `firstTile[s]` up to `firstTile[s + 1]`. Without this, tile s is its only one. */
  firstTile?: number[];
}

/** Gives each pose of a symbol a state of its own, so that no turning or mirroring is left. */
export function substitutionTableOf({ base, tiles, colours, start }: TileSystem): Required<Dfa> {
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
  const [next, firstTile]: number[][] = [[], [0]];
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
