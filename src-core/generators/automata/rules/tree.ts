import type { Cursor } from '../cursor';
import { MAX_STATES } from './rule';
import { cellsAt, GAP, type RuleBody } from './rule-file';

const TREE_ORDERS: Record<number, string | undefined> = { 4: 'N W E S C', 8: 'NW NE SW SE N W E S C' };
const SPACE = /[ \t]*/y;

/**
 * Reads a `@TREE`, which is a decision diagram with a level for each cell. Each line is a node: its level, and then for
 * each state a node of the level below, or at level 1 the next state.
 */
export function readTree(cursor: Cursor): RuleBody {
  const setting = (name: string, min: number, max: number) => {
    cursor.take(GAP);
    cursor.expect(new RegExp(`${name} *= *`, 'iy'), `"${name}="`);
    return cursor.number(name, min, max);
  };
  const states = setting('num_states', 2, MAX_STATES);
  const offsets = cellsAt(TREE_ORDERS[setting('num_neighbors', 4, 8)] ?? cursor.fail('a tree has 4 or 8 neighbours'));
  const count = setting('num_nodes', 1, 2 ** 24);
  const levels: number[] = [];
  const branches: number[] = [];
  while (levels.length < count) {
    cursor.take(GAP);
    const level = cursor.number("a node's level", 1, offsets.length);
    for (let state = 0; state < states; state++) {
      cursor.take(SPACE);
      const branch = cursor.number(level > 1 ? 'a node' : 'a state', 0, (level > 1 ? levels.length : states) - 1);
      if (level > 1 && levels[branch] !== level - 1) cursor.fail(`node ${branch} is not of level ${level - 1}`);
      branches.push(branch);
    }
    levels.push(level);
  }
  if (levels[count - 1] !== offsets.length) cursor.fail(`the last node must be of level ${offsets.length}`);
  const decide = (cells: Uint8Array) => {
    let node = count - 1;
    for (let cell = 0; cell < cells.length; cell++) node = branches[node * states + cells[cell]];
    return node;
  };
  return { states, hexagonal: false, offsets, decide };
}
