export const MAX_STATES = 256;

export type NeighbourhoodKind = 'moore' | 'vonNeumann' | 'hexagonal';

interface Common {
  /** As an RLE file names it. */
  name: string;
  states: number;
  /** Its cells are hexagons, which Golly keeps on a square grid by leaving out the neighbours NE and SW. */
  hexagonal: boolean;
}

/** A rule on the 3x3 block, where only state 1 counts and higher states are dying. */
export interface LifeRule extends Common {
  family: 'life';
  neighbourhood: NeighbourhoodKind;
  /**
   * Transition tables: whether the middle cell is alive next, indexed by the block as a binary number from the top
   * left. Generations cycle through the list. It has two entries for a B0 rule whose background would flash.
   */
  phases: Uint8Array[];
  /** It draws a one-dimensional automaton, each row under the last. */
  downwards?: boolean;
}

/** Larger than Life. */
export interface LargerThanLifeRule extends Common {
  family: 'larger';
  range: number;
  /** For each row of the neighbourhood from the top, its first and last offset. */
  spans: [number, number][];
  /** By the number of live cells in the neighbourhood, the middle one included. */
  birth: Uint8Array;
  survival: Uint8Array;
}

/** A one-dimensional rule that Golly lacks. Each step writes a row under the last. */
export interface LineRule extends Common {
  family: 'line';
  /** The cells above, from the left, are summed with these weights to give an index into `outcomes`. */
  weights: number[];
  outcomes: number[];
}

export interface TableRule extends Common {
  family: 'table';
  /** The offsets of the cells that are passed to `decide`, which returns the next state. */
  offsets: (readonly [number, number])[];
  decide(cells: Uint8Array): number;
  /** The state, one past the last, that cells see beyond the edge of a bounded plane. Otherwise they see 0. */
  outside?: number;
}

export interface VoterRule extends Common {
  family: 'voter';
  neighbourhood: 'moore' | 'vonNeumann';
}

export type Rule = LifeRule | LargerThanLifeRule | LineRule | TableRule | VoterRule;

export const CENTRE_BIT = 0b000_010_000;

/** The neighbours' bits in a block. */
export const NEIGHBOUR_MASKS: Record<NeighbourhoodKind, number> = {
  moore: 0b111_101_111,
  vonNeumann: 0b010_101_010,
  hexagonal: 0b110_101_011,
};

export function countBits(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}

export function rangeOf(rule: Rule): number {
  return rule.family === 'larger' ? rule.range : 1;
}

/** Whether its states above 1 are stages of dying, and not kinds of cell. */
export function hasDyingStates({ family }: Rule): boolean {
  return family === 'life' || family === 'larger';
}

export function runsDownwards(rule: Rule): boolean {
  return rule.family === 'line' || (rule.family === 'life' && rule.downwards === true);
}

/** Whether empty space stays empty, as an infinite plane requires. */
export function isQuiescent(rule: Rule): boolean {
  if (rule.family === 'larger') return rule.birth[0] === 0;
  if (rule.family === 'line') return rule.outcomes[0] === 0;
  if (rule.family === 'table') return rule.decide(new Uint8Array(rule.offsets.length)) === 0;
  return true;
}

/** Whether any one live neighbour gives birth, so that every pattern grows a cell a step in all directions. */
export function growsAtLightSpeed(rule: Rule): boolean {
  if (rule.family !== 'life' || rule.downwards) return false;
  const singles = [0, 1, 2, 3, 5, 6, 7, 8]
    .map((bit) => 1 << bit)
    .filter((bit) => bit & NEIGHBOUR_MASKS[rule.neighbourhood]);
  return rule.phases.every((table) => singles.every((block) => table[block] === 1));
}
