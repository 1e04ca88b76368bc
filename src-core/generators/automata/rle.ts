import type { Box, Point, Size } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import { Cursor } from './cursor';
import { MAX_STATES } from './rules/rule';

const MAX_LIVE_CELLS = 2 ** 27;
const MAX_RUNS = 2 ** 24;
export const MAX_POSITION = 1e9;
const LINE_LENGTH = 70;
const LETTERS = 24;

/** A horizontal run of cells in one state other than 0. */
export interface Run extends Point {
  length: number;
  state: number;
}

/** What a pattern's file holds. */
export interface Pattern {
  /** From the top left, row by row. */
  runs: Run[];
  /** As the header gives it, which need not be true. */
  size: Size;
  rule?: string;
  /** The position of its top left cell. */
  position?: Point;
  generation: number;
}

export function parseRle(text: string): Pattern {
  const cursor = new Cursor(text, 'The pattern');
  const pattern: Pattern = { runs: [], size: { width: 0, height: 0 }, generation: 0 };
  for (let comment; (comment = (cursor.take(/\s*/y), cursor.take(/#.*/y)));) readComment(comment, pattern);
  if (cursor.done)
    throw new InputError('It holds no cells. An RLE file has a line such as "x = 3, y = 1", then "3o!".');
  if (cursor.take(/x\s*=\s*/iy)) {
    pattern.size.width = cursor.number('the width', 0, 2 * MAX_POSITION);
    cursor.expect(/[ \t,;]*y\s*=\s*/iy, '", y =" and the height');
    pattern.size.height = cursor.number('the height', 0, 2 * MAX_POSITION);
    if (cursor.take(/[ \t,;]*rule[ \t]*=[ \t]*/iy)) pattern.rule = cursor.expect(/\S.*/y, 'a rule').trim();
    cursor.take(/[ \t,;]*/y);
  }
  pattern.runs = readRuns(cursor);
  pattern.size.width ||= pattern.runs.reduce((most, { x, length }) => Math.max(most, x + length), 0);
  pattern.size.height ||= (pattern.runs.at(-1)?.y ?? -1) + 1;
  return pattern;
}

/** Two-state files spell their cells b and o, and others with a dot and capitals. */
export function formatRle(runs: Run[], about: { rule: string; states: number; generation: number }): string {
  const box = boundsOf(runs);
  const lines = [
    `#CXRLE Pos=${box.x},${box.y}${about.generation > 0 ? ` Gen=${about.generation}` : ''}`,
    `x = ${box.width}, y = ${box.height}, rule = ${about.rule}`,
    '',
  ];
  const write = (count: number, symbol: string) => {
    const word = count > 1 ? `${count}${symbol}` : count === 1 ? symbol : '';
    if (lines[lines.length - 1].length + word.length > LINE_LENGTH) lines.push('');
    lines[lines.length - 1] += word;
  };
  const symbolOf = (state: number) => (about.states > 2 ? lettersOf(state) : 'bo'[state]);
  let { x, y } = box;
  for (const run of runs) {
    write(run.y - y, '$');
    write(run.x - (run.y > y ? box.x : x), symbolOf(0));
    write(run.length, symbolOf(run.state));
    [x, y] = [run.x + run.length, run.y];
  }
  write(1, '!');
  return `${lines.join('\n')}\n`;
}

export function boundsOf(runs: Run[]): Box {
  if (runs.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const left = runs.reduce((least, { x }) => Math.min(least, x), Infinity);
  const right = runs.reduce((most, { x, length }) => Math.max(most, x + length), -Infinity);
  return { x: left, y: runs[0].y, width: right - left, height: runs[runs.length - 1].y - runs[0].y + 1 };
}

function readComment(comment: string, pattern: Pattern): void {
  pattern.rule = /^#r +(\d*\/\d*)\s*$/.exec(comment)?.[1] ?? pattern.rule;
  if (!/^#CXRLE/i.test(comment)) return;
  const [, x, y] = /Pos *= *(-?\d{1,9}) *, *(-?\d{1,9})\b/i.exec(comment) ?? [];
  if (x) pattern.position = { x: Number(x), y: Number(y) };
  // Only the generation's parity affects the run, so a number too long for a double keeps its last digits.
  pattern.generation = Number(/Gen *= *(\d+)/i.exec(comment)?.[1].slice(-15) ?? pattern.generation);
}

function readRuns(cursor: Cursor): Run[] {
  const runs: Run[] = [];
  // Some two-state files are in capitals. O is also state 15, but no multi-state file has only B and O.
  const inCapitals = /^[\dBO$\s]*O[\dBO$\s]*(!|$)/.test(cursor.text.slice(cursor.at, cursor.at + 10_000));
  let [x, y] = [0, 0];
  let live = 0;
  for (;;) {
    while (cursor.take(/\s+|#.*/y));
    if (cursor.done || cursor.take(/!/y)) return runs;
    const start = cursor.at;
    const length = Number(cursor.take(/\d[\d\s]*/y)?.replace(/\s/g, '') ?? 1);
    const symbol = cursor.expect(/[p-y]?[A-X]|[bo.$xyz]|(?=!)/y, 'a cell (b, o, a dot or a capital), $ or !');
    const state = stateOf(inCapitals ? symbol.toLowerCase() : symbol);
    if (state >= MAX_STATES) cursor.fail(`the last state is yO, not ${symbol}`, start);
    if (state > 0 && length > 0) runs.push({ x, y, length, state });
    if (state > 0) live += length;
    [x, y] = symbol === '$' ? [0, y + length] : [x + length, y];
    if (Math.max(x, y) > MAX_POSITION) cursor.fail(`it is over ${MAX_POSITION} cells long, the limit`, start);
    if (runs.length > MAX_RUNS) cursor.fail(`it has over ${MAX_RUNS} runs of cells, the limit`, start);
    if (live > MAX_LIVE_CELLS) cursor.fail(`it has over ${MAX_LIVE_CELLS} live cells, the limit`, start);
  }
}

function stateOf(symbol: string): number {
  if (!/[A-X]/.test(symbol)) return Number(/[oxyz]/.test(symbol));
  const page = symbol.length > 1 ? symbol.charCodeAt(0) - 'o'.charCodeAt(0) : 0;
  return page * LETTERS + symbol.charCodeAt(symbol.length - 1) - 'A'.charCodeAt(0) + 1;
}

function lettersOf(state: number): string {
  if (state === 0) return '.';
  const page = Math.floor((state - 1) / LETTERS);
  const letter = (state - 1) % LETTERS;
  return (page > 0 ? 'pqrstuvwxy'[page - 1] : '') + String.fromCharCode('A'.charCodeAt(0) + letter);
}
