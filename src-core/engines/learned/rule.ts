import type { Size } from '../../numeric/box';

export const MAX_COLOURS = 8;
/** The most rows, and the most cells to each side, that a rule may look at. */
export const MAX_EXTENT = 16;
export const MAX_CELL_SIZE = 64;
/** Enough for every neighbourhood of 3x5 in two colours, the largest that the paper finds in a real picture. */
export const MAX_CASES = 2 ** 15;

export const RULE_EXTENSIONS = ['rule', 'txt'];

/** The way in which rows follow each other, in the order of the quarter turns clockwise that make it "down". */
export const DIRECTIONS = ['down', 'right', 'up', 'left'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** A picture of cells, each the number of a colour. */
export interface IndexedImage extends Size {
  colours: Uint8Array;
}

/** The paper's h and k: so many rows above a cell, and so many cells to each side. */
export interface NeighbourhoodSize {
  rows: number;
  radius: number;
}

/** The description length that a size gives, in bits a cell. The lowest is best. */
export type Score = NeighbourhoodSize & { bits: number };

/** A neighbour, `x` cells to the right and `up` rows above. In a cell's own row, only those to its left exist yet. */
export interface Neighbour {
  x: number;
  up: number;
}

/** That a neighbour has one of the colours `from` to `to`. */
export interface Condition extends Neighbour {
  from: number;
  to: number;
}

export interface Case {
  when: Condition[];
  /** Of each colour. They sum to 1. */
  chances: number[];
  /** How often the sample has it. */
  seen: number;
}

/** A stochastic cellular automaton. Where several cases hold, the first counts. */
export interface LearnedRule extends NeighbourhoodSize {
  /** As `#rrggbb` or `#rrggbbaa`. A learned palette runs from dark to light. */
  palette: string[];
  /** The side of a cell, in pixels. */
  cellSize: number;
  direction: Direction;
  /** Whether the colours are held to the frequencies that the cases give them. */
  balanced: boolean;
  /** The sample's first rows, a digit for each cell. A rule may have none. */
  start: string[];
  cases: Case[];
}

/** The paper's neighbourhood in reading order, followed by the cells to the left if `ownRow` is set. */
export function neighboursOf({ rows, radius }: NeighbourhoodSize, ownRow = false): Neighbour[] {
  const side = 2 * radius + 1;
  const length = rows * side + (ownRow ? radius : 0);
  return Array.from({ length }, (_, i) => ({ x: (i % side) - radius, up: rows - Math.floor(i / side) }));
}

export function nearestFirst(a: Neighbour, b: Neighbour): number {
  return a.x ** 2 + a.up ** 2 - (b.x ** 2 + b.up ** 2) || a.up - b.up || a.x - b.x;
}

export function looksAtOwnRow({ cases }: LearnedRule): boolean {
  return cases.some(({ when }) => when.some(({ up }) => up === 0));
}

export function formatNeighbourhood({ rows, radius }: NeighbourhoodSize): string {
  return `${rows}x${2 * radius + 1}`;
}

/** The maximum-likelihood estimate (3.2). */
export function caseFromCounts(when: Condition[], counts: ArrayLike<number>): Case {
  const seen = Array.from(counts).reduce((sum, count) => sum + count, 0);
  return { when, chances: Array.from(counts, (count) => count / seen), seen };
}

/** The mean of the cases' chances, each counted as often as it was seen. */
export function pooledChances(cases: Case[]): number[] {
  const total = cases.reduce((sum, { seen }) => sum + seen, 0);
  return cases[0].chances.map((_, i) => cases.reduce((sum, { chances, seen }) => sum + chances[i] * seen, 0) / total);
}

/** The chances with one of them set. The others keep their proportions, and make up the rest. */
export function withChance(chances: number[], colour: number, chance: number): number[] {
  const others = chances.reduce((sum, value, i) => (i === colour ? sum : sum + value), 0);
  const fractionOf = (value: number) => (others > 0 ? value / others : 1 / (chances.length - 1));
  return chances.map((value, i) => (i === colour ? chance : (1 - chance) * fractionOf(value)));
}
