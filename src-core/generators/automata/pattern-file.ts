// The formats in which people share patterns, told apart by their content.
import type { Point } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import { Cursor } from './cursor';
import { boundsOf, MAX_POSITION, parseRle, type Pattern, type Run } from './rle';

/** For the formats that spell out every cell, and so are never used for huge patterns. */
const MAX_RUNS = 2 ** 22;

/** Formats that cannot be read. They are recognised so that the error can name them. */
const UNREADABLE: Record<string, RegExp> = {
  'an MCell file': /^\s*#MCell/i,
  'a macrocell file': /^\s*\[M2\]/,
};

const DEAD = /[. ]*/y;
const REST_IS_BLANK = /[ \t]*(?=[\r\n]|$)/y;
const LINE_END = /[ \t]*(\r\n?|\n|$)/y;

/** Reads RLE, plain text (`.cells`), Life 1.05 or Life 1.06. */
export function parsePattern(text: string): Pattern {
  const start = text.slice(0, 4096);
  const [format] = Object.entries(UNREADABLE).find(([, signature]) => signature.test(start)) ?? [];
  if (format)
    throw new InputError(`It is ${format}, which Mottle does not read. Open it in Golly, and save it as RLE.`);
  if (/^\s*@RULE\b/i.test(start)) throw new InputError('It is a rule table, not a pattern. Load it as the rule.');
  const firstLine = /^[ \t]*[^#\s].*/m.exec(text)?.[0].trim() ?? '';
  if (/^x\s*=/i.test(firstLine)) return parseRle(text);
  if (/^\s*#Life 1\.06/i.test(start) || /^[-+]?\d+[ \t,;]+[-+]?\d+$/.test(firstLine))
    return readLines(text, listReader);
  const isDrawn =
    /^\s*#Life 1\.05/i.test(start) ||
    (firstLine.startsWith('!') && text.trim() !== '!') ||
    // The first row of an RLE file with no header may look the same, but a row's end or the pattern's follows.
    (/^[.*OoX]+$/.test(firstLine) && !/^[^#!\r\n]+?[$!]/m.test(text));
  return isDrawn ? readLines(text, rowReader) : parseRle(text);
}

interface LineReader {
  /** Reads one line that is not a comment, up to its end. */
  read(): void;
  /** Called at `#P`, which starts a block of rows. */
  startBlock?(at: Point): void;
}

type AddRun = (x: number, y: number, length: number) => void;

function readLines(text: string, createReader: (cursor: Cursor, add: AddRun) => LineReader): Pattern {
  const cursor = new Cursor(text, 'The pattern');
  const runs: Run[] = [];
  const reader = createReader(cursor, (x, y, length) => {
    if (runs.push({ x, y, length, state: 1 }) > MAX_RUNS)
      cursor.fail(`it has over ${MAX_RUNS} runs of cells, the limit`);
  });
  let rule: string | undefined;
  let isPlaced = !reader.startBlock;
  while (!cursor.done) {
    if (reader.startBlock && cursor.take(/[ \t]*#P(?=[ \t]*(?:[-+\d\r\n]|$))/y)) {
      const isBare = cursor.take(REST_IS_BLANK) !== undefined;
      reader.startBlock(isBare ? { x: 0, y: 0 } : readPoint(cursor));
      isPlaced ||= !isBare;
    } else if (cursor.take(/[ \t]*#R[ \t]+(?=[^\s-]\S*[ \t]*(?:[\r\n]|$))/y)) rule = cursor.take(/\S+/y);
    else if (cursor.take(/[ \t]*#N[ \t]*(?=[\r\n]|$)/y)) rule = 'B3/S23';
    else if (cursor.take(/#I[ \t]/y)) cursor.fail('it includes another file, as XLife does. Save it there as RLE');
    else if (!cursor.take(/[ \t]*[#!].*/y)) reader.read();
    cursor.expect(LINE_END, 'the end of the line');
  }
  if (runs.length === 0) throw new InputError('It holds no live cells.');
  const merged = mergeRuns(runs);
  const { x, y, width, height } = boundsOf(merged);
  return {
    runs: merged.map((run) => ({ ...run, x: run.x - x, y: run.y - y })),
    size: { width, height },
    ...(rule && { rule }),
    ...(isPlaced && { position: { x, y } }),
    generation: 0,
  };
}

/** Life 1.06: the x and y of one live cell on each line. */
function listReader(cursor: Cursor, add: AddRun): LineReader {
  return {
    read() {
      if (cursor.take(REST_IS_BLANK) !== undefined) return;
      const { x, y } = readPoint(cursor);
      add(x, y, 1);
    },
  };
}

/** Plain text and Life 1.05: a character for each cell. An empty line is a row of dead cells. */
function rowReader(cursor: Cursor, add: AddRun): LineReader {
  let row: Point = { x: 0, y: 0 };
  return {
    startBlock: (at) => (row = at),
    read() {
      const start = cursor.at;
      for (cursor.take(DEAD); cursor.take(REST_IS_BLANK) === undefined; cursor.take(DEAD)) {
        const x = row.x + cursor.at - start;
        add(x, row.y, cursor.expect(/[*OoX]+/y, 'a cell (a dot, O or *)').length);
      }
      row = { x: row.x, y: row.y + 1 };
    },
  };
}

function readPoint(cursor: Cursor): Point {
  cursor.take(/[ \t]*\+?/y);
  const x = cursor.number('x', -MAX_POSITION, MAX_POSITION);
  cursor.expect(/[ \t,;]+\+?/y, 'a space and y');
  return { x, y: cursor.number('y', -MAX_POSITION, MAX_POSITION) };
}

/** In reading order, with those that touch or overlap joined: cells and blocks may come in any order, and twice. */
function mergeRuns(runs: Run[]): Run[] {
  const merged: Run[] = [];
  for (const run of runs.sort((a, b) => a.y - b.y || a.x - b.x)) {
    const last = merged.at(-1);
    if (last?.y !== run.y || run.x > last.x + last.length) merged.push(run);
    else last.length = Math.max(last.length, run.x + run.length - last.x);
  }
  return merged;
}
