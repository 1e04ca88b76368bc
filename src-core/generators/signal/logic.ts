import { InputError } from '../../runtime/errors';

/** The cells of a 3x3 neighbourhood in reading order. Cell i is bit i of an index into a truth table. */
const CELLS = ['nw', 'n', 'ne', 'w', 'c', 'e', 'sw', 's', 'se'];
const CENTRE = 4;
const MAX_NESTING = 32;

/** The binary operators, from the lowest precedence to the highest. */
const OPERATORS: [string, (a: boolean, b: boolean) => boolean][] = [
  ['or', (a, b) => a || b],
  ['xor', (a, b) => a !== b],
  ['and', (a, b) => a && b],
];

const COMPARISONS = new Map<string, (a: number, b: number) => boolean>([
  ['=', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

const tabulate = (holds: (index: number) => boolean) => Array.from({ length: 512 }, (_, index) => holds(index));
const isOn = (index: number, cell: number) => ((index >> cell) & 1) === 1;
const neighbours = (index: number) => CELLS.filter((_, cell) => cell !== CENTRE && isOn(index, cell)).length;

/** The truth table of a rule such as `count = 3 or c and count = 2`. */
export function parseLogic(text: string): boolean[] {
  const tokens = [...text.matchAll(/[a-z]+|\d+|[<>!]=|\S/giu)];
  let next = 0;
  const peek = () => tokens[next]?.[0].toLowerCase() ?? '';
  const take = (word: string) => peek() === word && ++next > 0;
  const position = () => (tokens[next]?.index ?? text.length) + 1;

  function fail(expected: string): never {
    const found = next < tokens.length ? `"${tokens[next][0]}"` : 'its end';
    throw new InputError(`At character ${position()}, the rule needs ${expected}, not ${found}.`);
  }

  function joined(level: number, nesting: number): boolean[] {
    if (level === OPERATORS.length) return term(nesting);
    const [word, join] = OPERATORS[level];
    let table = joined(level + 1, nesting);
    while (take(word)) {
      const other = joined(level + 1, nesting);
      table = table.map((value, index) => join(value, other[index]));
    }
    return table;
  }

  function term(nesting: number): boolean[] {
    if (nesting > MAX_NESTING) {
      throw new InputError(`At character ${position()}, the rule is nested deeper than the limit of ${MAX_NESTING}.`);
    }
    if (take('not')) return term(nesting + 1).map((value) => !value);
    if (take('(')) {
      const table = joined(0, nesting + 1);
      return take(')') ? table : fail('")"');
    }
    if (take('count')) {
      const compare = COMPARISONS.get(peek()) ?? fail(`one of ${[...COMPARISONS.keys()].join(' ')}`);
      next++;
      const number = /^[0-8]$/.test(peek()) ? Number(peek()) : fail('a number from 0 to 8');
      next++;
      return tabulate((index) => compare(neighbours(index), number));
    }
    const cell = CELLS.indexOf(peek());
    if (cell < 0) fail(`a cell (${CELLS.join(', ')}), "count", "not" or "("`);
    next++;
    return tabulate((index) => isOn(index, cell));
  }

  const table = joined(0, 0);
  return next < tokens.length ? fail('"and", "or" or "xor"') : table;
}
