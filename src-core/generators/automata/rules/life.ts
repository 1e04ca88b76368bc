import type { Cursor } from '../cursor';
import { HENSEL_LETTERS } from './hensel';
import { countBits, MAX_STATES, CENTRE_BIT, NEIGHBOUR_MASKS, type LifeRule, type NeighbourhoodKind } from './rule';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const MAP_LENGTHS: Record<number, NeighbourhoodKind | undefined> = { 86: 'moore', 22: 'hexagonal', 6: 'vonNeumann' };
const MARKS = { moore: '', vonNeumann: 'V', hexagonal: 'H' };

/** A digit of a rule, with the letters that narrow it. */
interface Condition {
  at: number;
  count: number;
  except: boolean;
  letters: string;
}

/** `B3/S23` or `23/3`, `345/2/4` or `B2/S345/C4`, with Hensel's letters, and with V or H at the end. */
export function readLifeRule(cursor: Cursor): LifeRule {
  const start = cursor.at;
  const firstMark = cursor.take(/[BS]/iy)?.toUpperCase();
  const first = readConditions(cursor);
  const slash = cursor.take(/ *[/_] */y);
  if (!slash && !firstMark) cursor.unexpected('a rule such as B3/S23');
  const secondMark = cursor.take(firstMark === 'B' ? /S/iy : firstMark === 'S' ? /B/iy : /[BS]/iy)?.toUpperCase();
  const second = readConditions(cursor);
  const [birth, survival] = firstMark === 'B' || secondMark === 'S' ? [first, second] : [second, first];
  const states = cursor.take(/\/[CG]?/iy) ? cursor.number('the number of states', 2, MAX_STATES) : undefined;
  const mark = cursor.take(/[VH]/iy)?.toUpperCase();
  const neighbourhood = mark === 'V' ? 'vonNeumann' : mark === 'H' ? 'hexagonal' : 'moore';
  for (const condition of [...first, ...second]) checkCondition(cursor, condition, neighbourhood);

  const table = tableOf((block) => {
    const neighbours = block & NEIGHBOUR_MASKS[neighbourhood];
    return (block & CENTRE_BIT ? survival : birth).some(
      ({ count, except, letters }) =>
        count === countBits(neighbours) &&
        (!letters || letters.includes(HENSEL_LETTERS.get(neighbours) ?? '') !== except),
    );
  });
  const [born, survives] = [birth, survival].map(formatConditions);
  const name = (states ? `${survives}/${born}/${states}` : `B${born}/S${survives}`) + MARKS[neighbourhood];
  return buildLifeRule(cursor, start, { name, states: states ?? 2, neighbourhood }, table);
}

/** `MAP` and the outcome of every block in base 64, with a number of states after a slash. */
export function readMapRule(cursor: Cursor): LifeRule {
  const start = cursor.at;
  cursor.take(/MAP/iy);
  // A slash is also a digit of base 64, so only the length tells where the digits end.
  const digits =
    cursor.take(/(?:[a-z\d+/]{86}|[a-z\d+/]{22}|[a-z\d+/]{6})(?=(==)?(\/\d{1,3})?\s*(:|$))/iy) ??
    cursor.fail('MAP takes 86, 22 or 6 digits of base 64');
  const neighbourhood = MAP_LENGTHS[digits.length] ?? 'moore';
  cursor.take(/==/y);
  const states = cursor.take(/\//y) ? cursor.number('the number of states', 2, MAX_STATES) : undefined;
  const table = tableOf((block) => {
    let index = 0;
    for (let bit = 8; bit >= 0; bit--) {
      if ((NEIGHBOUR_MASKS[neighbourhood] | CENTRE_BIT) & (1 << bit)) index = 2 * index + ((block >> bit) & 1);
    }
    return ((BASE64.indexOf(digits[Math.floor(index / 6)]) >> (5 - (index % 6))) & 1) === 1;
  });
  const name = `MAP${digits}${states ? `/${states}` : ''}`;
  return buildLifeRule(cursor, start, { name, states: states ?? 2, neighbourhood }, table);
}

/** An even Wolfram rule as Golly runs it: live cells stay, and a cell is born of the three above it. */
export function wolframRule(code: number): LifeRule {
  const phases = [tableOf((block) => (block & CENTRE_BIT) !== 0 || ((code >> (block >> 6)) & 1) === 1)];
  const name = `W${code}`;
  return { family: 'life', name, states: 2, neighbourhood: 'moore', hexagonal: false, phases, downwards: true };
}

function readConditions(cursor: Cursor): Condition[] {
  const conditions: Condition[] = [];
  for (let at = cursor.at, digit; (digit = cursor.take(/\d/y)); at = cursor.at) {
    const except = Boolean(cursor.take(/-/y));
    const letters = cursor.take(/[ceaiknjqrytwz]+/iy)?.toLowerCase() ?? '';
    if (except && !letters) cursor.unexpected('letters after the minus');
    conditions.push({ at, count: Number(digit), except, letters });
  }
  return conditions;
}

function checkCondition(cursor: Cursor, { at, count, letters }: Condition, neighbourhood: NeighbourhoodKind): void {
  const most = countBits(NEIGHBOUR_MASKS[neighbourhood]);
  if (count > most) cursor.fail(`a cell has ${most} neighbours, so it cannot count ${count}`, at);
  if (letters && neighbourhood !== 'moore') cursor.fail('letters need all eight neighbours, so no V or H', at + 1);
  const known = new Set([...HENSEL_LETTERS].flatMap(([block, letter]) => (countBits(block) === count ? [letter] : [])));
  const wrong = [...letters].find((letter) => !known.has(letter));
  if (wrong) cursor.fail(`${count} takes ${[...known].sort().join('') || 'no letters'}, not ${wrong}`, at + 1);
}

function formatConditions(conditions: Condition[]): string {
  const words = conditions.map(({ count, except, letters }) => `${count}${except ? '-' : ''}${letters}`);
  return [...new Set(words)].sort().join('');
}

function tableOf(lives: (block: number) => boolean): Uint8Array {
  return Uint8Array.from({ length: 512 }, (_, block) => Number(lives(block)));
}

/**
 * Under B0 the whole background comes alive. As Golly does, this stores such generations inverted, so that the
 * background stays empty. With S8 it stays alive, and one table serves. Without, it flashes, and two alternate.
 */
function buildLifeRule(
  cursor: Cursor,
  start: number,
  rule: Pick<LifeRule, 'name' | 'states' | 'neighbourhood'>,
  table: Uint8Array,
): LifeRule {
  if (table[0] && rule.states > 2) cursor.fail('a rule with dying states cannot give birth on 0 neighbours', start);
  const phases = !table[0]
    ? [table]
    : table[511]
      ? [tableOf((block) => !table[511 - block])]
      : [tableOf((block) => !table[block]), table.toReversed()];
  return { family: 'life', ...rule, hexagonal: rule.neighbourhood === 'hexagonal', phases };
}
