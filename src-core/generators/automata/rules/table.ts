import { Cursor } from '../cursor';
import { MAX_STATES, type TableRule } from './rule';
import { cellsAt, GAP, type RuleBody } from './rule-file';
import { symmetricVariants, bindVariables, matcher, symmetriesOf, type Term, type Transition } from './transitions';
import { readTree } from './tree';

const MAX_TRANSITIONS = 100_000;

const TABLE_ORDERS: Record<string, string> = {
  moore: 'C N NE E SE S SW W NW',
  vonneumann: 'C N E S W',
  hexagonal: 'C N E SE S W NW',
  onedimensional: 'C W E',
};

const LINE_END = /[ \t]*(?=[#\r\n]|$)/y;
const WORD = /[^\s,;={}#]+/y;

/** Reads one of Golly's `.rule` files, by its `@TABLE` or its `@TREE`, or a bare table. */
export function parseTable(text: string): TableRule {
  const cursor = new Cursor(text, 'The table');
  const name = /^[ \t]*@RULE[ \t]+([^\s:]+)/im.exec(text)?.[1] ?? 'Table';
  const section = /^[ \t]*@(TABLE|TREE)\b/im.exec(text);
  if (section) cursor.at = section.index + section[0].length;
  const read = section?.[1].toUpperCase() === 'TREE' ? readTree : readTransitions;
  return { family: 'table', name, ...read(cursor) };
}

function hasLine(cursor: Cursor): boolean {
  cursor.take(GAP);
  return !cursor.done && cursor.text[cursor.at] !== '@';
}

function readTransitions(cursor: Cursor): RuleBody {
  const { states, outside, neighbourhood, symmetry } = readHeading(cursor);
  const offsets = cellsAt(TABLE_ORDERS[neighbourhood]);
  const seen = outside === undefined ? states : states + 1;
  const variables = new Map<string, number[]>();
  const readTerm = (): Term => {
    cursor.take(/[ \t,;]*/y);
    const at = cursor.at;
    const word = cursor.expect(WORD, 'a state or a variable');
    const known = variables.get(word);
    if (known) return { variable: word, states: known };
    if (/^\d+$/.test(word) && Number(word) < seen) return { states: [Number(word)] };
    return cursor.fail(`"${word.slice(0, 20)}" is neither a state from 0 to ${seen - 1} nor a variable`, at);
  };
  // With ten states or fewer, a line without variables needs no commas.
  const bareDigits = new RegExp(`[0-${Math.min(9, seen - 1)}]{${offsets.length + 1}}${LINE_END.source}`, 'y');

  const transitions: Transition[] = [];
  while (hasLine(cursor)) {
    const start = cursor.at;
    if (cursor.take(/var[ \t]+/iy)) {
      const name = cursor.expect(WORD, "the variable's name");
      cursor.expect(/[ \t]*=[ \t]*\{?/y, '"={"');
      const members = new Set<number>();
      do for (const state of readTerm().states) members.add(state);
      while (cursor.take(/[ \t,]*(\}|(?=[#\r\n]|$))/y) === undefined);
      variables.set(name, [...members]);
    } else {
      const digits = cursor.take(bareDigits)?.trim();
      const terms: Term[] = digits
        ? [...digits].map((digit) => ({ states: [Number(digit)] }))
        : Array.from({ length: offsets.length + 1 }, readTerm);
      const { variable, states: outputs } = terms[offsets.length];
      if (outputs.length > 1 && terms.findIndex((term) => term.variable === variable) === offsets.length) {
        cursor.fail(`the outcome "${variable}" must also be one of the cells`, start);
      }
      for (const { inputs, output } of bindVariables(terms)) {
        if (output === outside && inputs[0][0] !== outside) cursor.fail('no cell can become the outside', start);
        for (const ring of symmetricVariants(inputs.slice(1), symmetry)) {
          if (transitions.push({ inputs: [inputs[0], ...ring], output }) <= MAX_TRANSITIONS) continue;
          cursor.fail(`its variables and symmetries make over ${MAX_TRANSITIONS} transitions, the limit`, start);
        }
      }
    }
    cursor.take(/[ \t,;]*/y);
    cursor.expect(LINE_END, 'the end of the line');
  }
  const decide = matcher(transitions, offsets.length, seen);
  return { states, outside, hexagonal: neighbourhood === 'hexagonal', offsets, decide };
}

function readHeading(cursor: Cursor) {
  const found: { states?: number; neighbourhood?: string; symmetry?: [string, number]; outside?: [number, number] } =
    {};
  const key = (name: string) => cursor.take(new RegExp(`${name}[ \\t]*:[ \\t]*`, 'iy'));
  while (hasLine(cursor)) {
    const at = cursor.at;
    if (key('n_states')) found.states = cursor.number('the number of states', 2, MAX_STATES);
    else if (key('outside')) found.outside = [cursor.number('the outside', 2, MAX_STATES - 1), at];
    else if (key('symmetries')) found.symmetry = [cursor.expect(WORD, 'a symmetry').toLowerCase(), at];
    else if (key('neighbou?rhood')) {
      const names = 'Moore, vonNeumann, hexagonal or oneDimensional';
      found.neighbourhood = cursor.expect(/Moore|vonNeumann|hexagonal|oneDimensional/iy, names).toLowerCase();
    } else break;
  }
  const states = found.states ?? cursor.unexpected('"n_states:" and a number');
  const neighbourhood = found.neighbourhood ?? cursor.unexpected('"neighborhood:" and its name');
  const [symmetry, symmetryAt] = found.symmetry ?? ['none', 0];
  const symmetries = symmetriesOf(TABLE_ORDERS[neighbourhood].split(' ').length - 1);
  if (!symmetries.includes(symmetry)) cursor.fail(`the symmetries here are ${symmetries.join(', ')}`, symmetryAt);
  const [outside, outsideAt] = found.outside ?? [];
  if (outside && outside !== states) cursor.fail(`the outside is the state after the last, ${states}`, outsideAt);
  return { states, neighbourhood, symmetry, outside };
}
