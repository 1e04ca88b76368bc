import type { Cell, Span, Tile, TileSystem } from '../description';
import { MAX_COLOUR } from '../limits';
import { UPRIGHT, writeMarks } from '../orientation';
import { EMPTY } from './tiles';

/** Each edit changes only its own stretch of the text, so comments and layout stay. */
interface Change extends Span {
  text: string;
}

export type OrientedSymbol = Pick<Cell, 'symbol' | 'orientation'>;

/** The symbols that have tiles, in their order, and then those that only have a colour. */
export function symbolsOf({ tiles, colours }: TileSystem): string[] {
  return [...new Set([...tiles.map(({ symbol }) => symbol), ...colours.keys()])];
}

export function writeSymbol({ symbol, orientation }: OrientedSymbol): string {
  return symbol === undefined ? EMPTY : symbol + writeMarks(orientation);
}

export function setCell(text: string, system: TileSystem, cell: Cell, replacement: OrientedSymbol): string {
  const { symbol } = cell;
  // A symbol without a tile would be left with a colour and no place.
  const leaves =
    symbol !== undefined &&
    symbol !== replacement.symbol &&
    !system.tiles.some((tile) => tile.symbol === symbol) &&
    usesOf(system, symbol).length === 1;
  return apply(text, [{ ...cell, text: writeSymbol(replacement) }, ...(leaves ? uncolour(text, system, symbol) : [])]);
}

/** A symbol without a tile is nothing but its colour, so it keeps one. */
export function setColour(text: string, system: TileSystem, symbol: string, colour: number): string {
  if (!system.tiles.some((tile) => tile.symbol === symbol)) colour = Math.max(1, colour);
  if ((system.colours.get(symbol) ?? 0) === colour) return text;
  const changes = uncolour(text, system, symbol);
  const line = system.colourLines.find((candidate) => candidate.colour === colour);
  if (line) changes.push(insertion(line.to, ` ${symbol}`));
  else if (colour > 0) {
    const after = system.colourLines.at(-1)?.to ?? text.search(/(?<=^\s*tiles)/im);
    changes.push(insertion(endOfLine(text, after), `\ncolour ${colour}: ${symbol}`));
  }
  return apply(text, changes);
}

/** Another tile for a symbol, with the same cells. */
export function copyTile(text: string, system: TileSystem, tile: Tile): string {
  return apply(text, [insertion(endOfLine(text, tile.to), writeTile(tile.symbol, tile.cells, system.base))]);
}

/** A new symbol in a colour of its own, whose tile is filled with itself. */
export function addSymbol(text: string, system: TileSystem): { text: string; symbol: string } {
  const taken = new Set(symbolsOf(system).map((symbol) => symbol.toLowerCase()));
  const nameAt = (i: number) => String.fromCharCode(97 + (i % 26)) + (Math.floor(i / 26) || '');
  let index = 0;
  while (taken.has(nameAt(index))) index++;
  const symbol = nameAt(index);
  const cells = new Array<OrientedSymbol>(system.base ** 2).fill({ symbol, orientation: UPRIGHT });
  const colour = system.colours.size > 0 ? Math.min(MAX_COLOUR, system.topColour + 1) : 1;
  return {
    text: `${setColour(text, system, symbol, colour).trimEnd()}${writeTile(symbol, cells, system.base)}\n`,
    symbol,
  };
}

/** Any tile but the only one of the start. */
export function canRemove({ tiles, start }: TileSystem, tile: Tile): boolean {
  return (
    tiles.length > 1 &&
    (tile.symbol !== start.symbol || tiles.some((one) => one !== tile && one.symbol === tile.symbol))
  );
}

/** With its last tile the symbol goes too, and the cells that held it are left empty. */
export function removeTile(text: string, system: TileSystem, tile: Tile): string {
  const others = system.tiles.filter((other) => other !== tile);
  const [above] = text.slice(0, tile.from).match(/(?<=\S|^)\s*$/) ?? [''];
  const changes = [{ from: tile.from - above.length, to: endOfLine(text, tile.to), text: '' }];
  const outside = ({ from }: Span) => from < tile.from || from >= tile.to;
  for (const symbol of symbolsOf(system).filter((one) => !others.some((other) => other.symbol === one))) {
    const uses = usesOf(system, symbol).filter(outside);
    if (symbol === tile.symbol) changes.push(...uses.map((cell) => ({ ...cell, text: EMPTY })));
    if (symbol === tile.symbol || uses.length === 0) changes.push(...uncolour(text, system, symbol));
  }
  // Without a start line, the first tile's symbol is the start, and has to stay so.
  if (!outside(system.start) && others[0].symbol !== tile.symbol) changes[0].text = `\nstart ${tile.symbol}`;
  return apply(text, changes);
}

function usesOf({ start, tiles }: TileSystem, symbol: string): Cell[] {
  return [start, ...tiles.flatMap(({ cells }) => cells)].filter((cell) => cell.symbol === symbol);
}

/** Takes the symbol off its colour line, and the line away if nothing else is on it. */
function uncolour(text: string, { colourLines }: TileSystem, symbol: string): Change[] {
  return colourLines.flatMap((line) => {
    const name = line.names.find((candidate) => candidate.text === symbol);
    if (!name) return [];
    const { from, to } = line.names.length === 1 && endOfLine(text, line.to) === line.to ? line : name;
    const gap = from === line.from ? /\r?\n[ \t]*$/ : /[ \t,]*$/;
    return { from: from - (gap.exec(text.slice(0, from))?.[0].length ?? 0), to, text: '' };
  });
}

function writeTile(symbol: string, cells: OrientedSymbol[], base: number): string {
  const rows = Array.from({ length: base }, (_, row) => cells.slice(row * base, (row + 1) * base).map(writeSymbol));
  return `\n\n${symbol} ->${rows.map((row) => `\n  ${row.join(' ')}`).join('')}`;
}

function endOfLine(text: string, from: number): number {
  return from + text.slice(from).search(/[\r\n]|$/);
}

function insertion(at: number, text: string): Change {
  return { from: at, to: at, text };
}

function apply(text: string, changes: Change[]): string {
  const lastFirst = changes.toSorted((a, b) => b.from - a.from);
  return lastFirst.reduce((whole, change) => whole.slice(0, change.from) + change.text + whole.slice(change.to), text);
}
