import { Cursor } from '../cursor';
import { readGrid, type GridSpec } from '../grid';
import { readEvansRule, readLargerThanLifeRule } from './larger-than-life';
import { readLifeRule, readMapRule } from './life';
import { readElementaryRule, readTotalisticRule } from './line';
import { NOTATIONS, TABLES } from './named';
import { MAX_STATES, type Rule, type VoterRule } from './rule';
import { parseTable } from './table';

/** How each notation starts, and its reader. */
const READERS: [RegExp, (cursor: Cursor) => Rule][] = [
  [/^MAP/i, readMapRule],
  [/^(W|Rule *)\d/i, readElementaryRule],
  [/^T\d/i, readTotalisticRule],
  [/^R\d/i, readLargerThanLifeRule],
  [/^\d+,/, readEvansRule],
  [/^Voter\d*V?$/i, readVoterRule],
  [/^([\d/]|[BS]([\d/_]|[BS]\d|[BS]?$))/i, readLifeRule],
];

export const RULE_NAMES = [...Object.keys(NOTATIONS), ...Object.keys(TABLES), 'Voter'];

/** Reads a rule, or the name of one, with the grid that follows its colon. `table` is known by its name too. */
export function parseRule(text: string, table?: Rule): { rule: Rule; grid?: GridSpec } {
  const cursor = new Cursor(text, 'The rule');
  cursor.take(/\s*/y);
  const rule = readRule(cursor, table);
  const grid = cursor.take(/ *: */y) ? readGrid(cursor) : undefined;
  cursor.take(/\s*/y);
  if (!cursor.done) cursor.unexpected('the end of the rule');
  return { rule, grid };
}

function readRule(cursor: Cursor, table: Rule | undefined): Rule {
  const body = cursor.text.slice(cursor.at).split(':')[0].trimEnd();
  const named = findNamed(body, table);
  if (named) {
    cursor.at += body.length;
    return named;
  }
  const reader = READERS.find(([start]) => start.test(body))?.[1];
  if (reader) return reader(cursor);
  return cursor.fail(
    `"${body.slice(0, 40)}" is not a rule that Mottle knows. Write one such as B3/S23, 345/2/4 or W30, ` +
      `load its .rule file, or name one of ${RULE_NAMES.join(', ')}`,
  );
}

function findNamed(wanted: string, table: Rule | undefined): Rule | undefined {
  const plain = (name: string) => name.toLowerCase().replace(/['’ ]/g, '');
  const find = (texts: Record<string, string>) => Object.entries(texts).find(([name]) => plain(name) === plain(wanted));
  if (table && plain(table.name) === plain(wanted)) return table;
  const notation = find(NOTATIONS);
  const written = find(TABLES);
  return notation ? parseRule(notation[1]).rule : written && parseTable(written[1]);
}

/** `Voter`, then the number of opinions if it is not 2, then V for four neighbours. */
function readVoterRule(cursor: Cursor): VoterRule {
  const states = cursor.take(/Voter(?=\d)/iy) ? cursor.number('the number of opinions', 2, MAX_STATES) : 2;
  cursor.take(/Voter/iy);
  const mark = cursor.take(/V/iy) ? 'V' : '';
  const name = `Voter${states > 2 ? states : ''}${mark}`;
  return { family: 'voter', name, states, hexagonal: false, neighbourhood: mark ? 'vonNeumann' : 'moore' };
}
