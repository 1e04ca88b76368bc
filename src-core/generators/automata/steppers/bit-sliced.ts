import type { CellTile, TileStepper } from '../universe';
import { countBits, CENTRE_BIT, NEIGHBOUR_MASKS, type NeighbourhoodKind } from '../rules/rule';

const SIDE = 64;
const HEIGHT = SIDE + 2;
const EMPTY_TILE = new Int32Array(2 * SIDE);
/** The entries of `outcomesByCount` that are set for B3/S23. */
const LIFE_OUTCOMES = [3, 9 + 2, 9 + 3];

/**
 * Four columns of words: the left neighbour's last, the tile's own two, and the right neighbour's first. Each has a
 * halo row above and below.
 */
const columns = new Int32Array(4 * HEIGHT);

/**
 * The table of an outer-totalistic rule: for a dead cell with 0 to 8 neighbours and then for a live one, a mask of all
 * ones if it is alive next. Undefined if the rule depends on more than the count.
 */
export function outcomesByCount(table: Uint8Array, neighbourhood: NeighbourhoodKind): Int32Array | undefined {
  const indexOf = (block: number) => countBits(block & NEIGHBOUR_MASKS[neighbourhood]) + (block & CENTRE_BIT ? 9 : 0);
  const outcomes = new Int32Array(18);
  for (const [block, lives] of table.entries()) outcomes[indexOf(block)] = -lives;
  return table.every((lives, block) => outcomes[indexOf(block)] + lives === 0) ? outcomes : undefined;
}

/** Steps 32 cells at once by bit slicing: each bit of their neighbour counts is a word, computed by full adders. */
export function bitSlicedStepper(outcomes: Int32Array, neighbourhood: NeighbourhoodKind): TileStepper {
  const isLife = neighbourhood === 'moore' && outcomes.every((lives, i) => (lives !== 0) === LIFE_OUTCOMES.includes(i));
  const mainDiagonal = neighbourhood === 'vonNeumann' ? 0 : -1;
  const antiDiagonal = neighbourhood === 'moore' ? -1 : 0;
  return (tile) => {
    gather(tile);
    for (let half = 0; half < 2; half++) {
      if (isLife) stepLife(half, tile.nextWords);
      else stepAny(half, tile.nextWords, outcomes, mainDiagonal, antiDiagonal);
    }
  };
}

function gather({ neighbours }: CellTile): void {
  for (let column = 0; column < 4; column++) {
    const slot = (column + 1) >> 1;
    const half = (column + 1) & 1;
    const start = column * HEIGHT;
    const words = neighbours[slot + 3]?.words ?? EMPTY_TILE;
    columns[start] = (neighbours[slot]?.words ?? EMPTY_TILE)[2 * SIDE - 2 + half];
    for (let y = 0; y < SIDE; y++) columns[start + 1 + y] = words[2 * y + half];
    columns[start + SIDE + 1] = (neighbours[slot + 6]?.words ?? EMPTY_TILE)[half];
  }
}

/**
 * The fast path for B3/S23: a cell is alive next if its 3x3 block holds three live cells, or four including itself.
 * Each row's sum is computed once, and used for three rows of output.
 */
function stepLife(half: number, next: Int32Array): void {
  let onesAbove = 0;
  let twosAbove = 0;
  let onesHere = 0;
  let twosHere = 0;
  let middle = 0;
  for (let y = -2, at = (half + 1) * HEIGHT; y < SIDE; y++, at++) {
    const south = columns[at];
    const west = (south << 1) | (columns[at - HEIGHT] >>> 31);
    const east = (south >>> 1) | (columns[at + HEIGHT] << 31);
    const onesBelow = west ^ east ^ south;
    const twosBelow = (west & east) | ((west ^ east) & south);
    const ones = onesAbove ^ onesHere ^ onesBelow;
    const carry = (onesAbove & onesHere) | ((onesAbove ^ onesHere) & onesBelow);
    const twos = twosAbove ^ twosHere ^ twosBelow;
    const fours = (twosAbove & twosHere) | ((twosAbove ^ twosHere) & twosBelow);
    const three = ones & (twos ^ carry) & ~fours;
    const four = ~ones & ~(twos ^ carry) & (fours ^ carry);
    if (y >= 0) next[2 * y + half] = three | (four & middle);
    onesAbove = onesHere;
    twosAbove = twosHere;
    onesHere = onesBelow;
    twosHere = twosBelow;
    middle = south;
  }
}

/** `mainDiagonal` is all ones if NW and SE are neighbours, and `antiDiagonal` if NE and SW are. */
function stepAny(
  half: number,
  next: Int32Array,
  outcomes: Int32Array,
  mainDiagonal: number,
  antiDiagonal: number,
): void {
  for (let y = 0, at = (half + 1) * HEIGHT + 1; y < SIDE; y++, at++) {
    const north = columns[at - 1];
    const middle = columns[at];
    const south = columns[at + 1];
    const northWest = westOf(at - 1) & mainDiagonal;
    const northEast = eastOf(at - 1) & antiDiagonal;
    const southWest = westOf(at + 1) & antiDiagonal;
    const southEast = eastOf(at + 1) & mainDiagonal;
    const west = westOf(at);
    const east = eastOf(at);

    const above = northWest ^ north ^ northEast;
    const below = southWest ^ south ^ southEast;
    const ones = above ^ below ^ west ^ east;
    const carry = majority(above, below, west ^ east);
    const pairsAbove = majority(northWest, north, northEast);
    const pairsBelow = majority(southWest, south, southEast);
    const pairs = pairsAbove ^ pairsBelow ^ (west & east);
    const quartets = majority(pairsAbove, pairsBelow, west & east);
    const twos = pairs ^ carry;
    const fours = quartets ^ (pairs & carry);
    const eight = quartets & pairs & carry;

    const dead = select(fours, selectOfFour(outcomes, 0, ones, twos), selectOfFour(outcomes, 4, ones, twos));
    const live = select(fours, selectOfFour(outcomes, 9, ones, twos), selectOfFour(outcomes, 13, ones, twos));
    next[2 * y + half] = select(middle, select(eight, dead, outcomes[8]), select(eight, live, outcomes[17]));
  }
}

const westOf = (at: number) => (columns[at] << 1) | (columns[at - HEIGHT] >>> 31);
const eastOf = (at: number) => (columns[at] >>> 1) | (columns[at + HEIGHT] << 31);
const majority = (a: number, b: number, c: number) => (a & b) | ((a ^ b) & c);
const select = (bits: number, ifOff: number, ifOn: number) => ifOff ^ ((ifOff ^ ifOn) & bits);

/** For each cell, the outcome at `first` plus the two low bits of its count. */
function selectOfFour(outcomes: Int32Array, first: number, ones: number, twos: number): number {
  const low = outcomes[first] ^ ((outcomes[first] ^ outcomes[first + 1]) & ones);
  const high = outcomes[first + 2] ^ ((outcomes[first + 2] ^ outcomes[first + 3]) & ones);
  return low ^ ((low ^ high) & twos);
}
