import { MAX_BASE, MIN_BASE } from '../address';
import type { Cell, Tile, TileSystem, Token } from '../description';
import { readMarks, UPRIGHT } from '../orientation';
import { coloursOf, nameOf, type Statements, type Production } from './statements';
import { sliceToken, quoted, TextError, tokensOf } from './tokens';

export const EMPTY = '.';

const EXAMPLE = 'a -> a . / a a';

export function readTiles(statements: Statements): TileSystem {
  const { heading, plain, rules } = statements;
  if (plain.length > 0) throw new TextError(`This row belongs to no tile. Write one as "${EXAMPLE}".`, plain[0]);
  if (rules.length === 0) throw new TextError(`Add a tile below, such as "${EXAMPLE}".`, heading);
  const base = statements.base?.value ?? rowsOf(rules[0]).length;
  if (base < MIN_BASE || base > MAX_BASE) {
    throw new TextError(`A tile has ${MIN_BASE} to ${MAX_BASE} rows, and this one has ${base}.`, rules[0].left);
  }
  const tiles = rules.map((rule) => readTile(rule, base));
  const start = readCell(statements.start ?? rules[0].left);
  const colouring = coloursOf(statements);

  const cells = [start, ...tiles.flatMap((tile) => tile.cells)];
  const symbols = new Set(tiles.map(({ symbol }) => symbol));
  const undefinedName = cells.find(({ symbol }) => symbol && !symbols.has(symbol) && !colouring.colours.has(symbol));
  if (undefinedName)
    throw new TextError(`This symbol has no tile and no colour. For an empty cell, write "${EMPTY}".`, undefinedName);
  const used = new Set(cells.map(({ symbol }) => symbol));
  const names = colouring.colourLines.flatMap((line) => line.names);
  const unusedName = names.find(({ text }) => !symbols.has(text) && !used.has(text));
  if (unusedName) throw new TextError(`No tile has the symbol ${quoted(unusedName)}.`, unusedName);
  return { kind: 'tiles', base, start, tiles, ...colouring };
}

function rowsOf({ right, rest }: Production): Token[] {
  const parts = [right, ...rest].flatMap((line) => tokensOf(line, /[^/]+/g));
  return parts.map((part) => sliceToken(part, 0)).filter(({ text }) => text);
}

function readTile(rule: Production, base: number): Tile {
  const symbol = nameOf(rule.left);
  const rows = rowsOf(rule);
  if (rows.length !== base) {
    throw new TextError(`A tile here has ${base} rows, and this one has ${rows.length}.`, rows[base] ?? rule.left);
  }
  const cells = rows.flatMap((row) => {
    const words = tokensOf(row);
    if (words.length === base) return words.map(readCell);
    throw new TextError(`A row here has ${base} cells with spaces between, and this one has ${words.length}.`, row);
  });
  return { symbol, cells, from: rule.left.from, to: (rule.rest.at(-1) ?? rule.right).to };
}

function readCell(token: Token): Cell {
  const { text, from, to } = token;
  if (text === EMPTY) return { orientation: UPRIGHT, from, to };
  const marks = sliceToken(token, text.search(/[-+'’]|$/));
  if (!/^[-+'’]*$/.test(marks.text)) {
    throw new TextError(`After a symbol, + and - turn it, and ' mirrors it. Nothing else may follow.`, marks);
  }
  const symbol = nameOf(marks.from > from ? sliceToken(token, 0, marks.from - from) : token);
  return { symbol, orientation: readMarks(marks.text.replaceAll('’', "'")), from, to };
}
