// What the two forms of Golly's `.rule` files have in common.
import type { TableRule } from './rule';

export type RuleBody = Omit<TableRule, 'family' | 'name'>;

/** Spaces, line ends and comments. */
export const GAP = /(?:\s+|#.*)*/y;

const COMPASS: Record<string, readonly [number, number]> = {
  C: [0, 0],
  N: [0, -1],
  NE: [1, -1],
  E: [1, 0],
  SE: [1, 1],
  S: [0, 1],
  SW: [-1, 1],
  W: [-1, 0],
  NW: [-1, -1],
};

export const cellsAt = (names: string) => names.split(' ').map((name) => COMPASS[name]);
