import type { Cursor } from '../cursor';
import { MAX_STATES, type LargerThanLifeRule } from './rule';

const MAX_RANGE = 500;

/** Whether an offset belongs to the neighbourhood of a range, by Golly's letter for its shape. */
const SHAPES: Record<string, (x: number, y: number, range: number) => boolean> = {
  M: () => true,
  N: (x, y, range) => Math.abs(x) + Math.abs(y) <= range,
  C: (x, y, range) => x * x + y * y <= range * range + range,
  H: (x, y, range) => Math.abs(x - y) <= range,
};

interface Interval {
  at: number;
  from: number;
  to: number;
}

interface Parts {
  range: number;
  states: number;
  middle: number;
  survival: Interval[];
  birth: Interval[];
  shape: string;
}

/** `R5,C0,M1,S34..58,B34..45,NM`, or with lists of counts, `R2,C2,S6-9,12,B7-8,NN`. */
export function readLargerThanLifeRule(cursor: Cursor): LargerThanLifeRule {
  cursor.take(/R/iy);
  const range = cursor.number('the range', 1, MAX_RANGE);
  cursor.expect(/, *C/iy, '",C" and the number of states');
  const states = cursor.number('the number of states', 0, MAX_STATES);
  const middle = cursor.take(/, *M/iy) ? cursor.number('M', 0, 1) : 0;
  cursor.expect(/, *S/iy, '",S" and the counts for survival');
  const survival = readIntervals(cursor);
  cursor.expect(/, *B/iy, '",B" and the counts for birth');
  const birth = readIntervals(cursor);
  const shape = cursor.take(/, *N/iy) ? cursor.expect(/[MNCH]/iy, 'a neighbourhood: M, N, C or H').toUpperCase() : 'M';
  return build(cursor, { range, states, middle, survival, birth, shape });
}

/** Evans's five numbers: the range, and the limits of birth and of survival. */
export function readEvansRule(cursor: Cursor): LargerThanLifeRule {
  const range = cursor.number('the range', 1, MAX_RANGE);
  const readLimit = () => {
    cursor.expect(/, */y, 'a comma');
    return readCount(cursor);
  };
  const readInterval = () => ({ at: cursor.at + 1, from: readLimit(), to: readLimit() });
  const birth = [readInterval()];
  const survival = [readInterval()];
  return build(cursor, { range, states: 0, middle: 1, survival, birth, shape: 'M' });
}

function readCount(cursor: Cursor): number {
  return cursor.number('a count', 0, (2 * MAX_RANGE + 1) ** 2);
}

function readIntervals(cursor: Cursor): Interval[] {
  const intervals: Interval[] = [];
  while (cursor.take(intervals.length > 0 ? /, *(?=\d)/y : /(?=\d)/y) !== undefined) {
    const at = cursor.at;
    const from = readCount(cursor);
    intervals.push({ at, from, to: cursor.take(/\.\.|-/y) ? readCount(cursor) : from });
  }
  return intervals;
}

function build(cursor: Cursor, parts: Parts): LargerThanLifeRule {
  const { range, states, middle, shape } = parts;
  const offsets = Array.from({ length: 2 * range + 1 }, (_, i) => i - range);
  const spans = offsets.map((y): [number, number] => {
    const row = offsets.filter((x) => SHAPES[shape](x, y, range));
    return [row[0], row[row.length - 1]];
  });
  const size = spans.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const tableOf = (intervals: Interval[], uncounted: number) => {
    const table = new Uint8Array(size + 1);
    for (const { at, from, to } of intervals) {
      if (from > to) cursor.fail(`the lower count comes first, so ${to}..${from}`, at);
      if (to > size) cursor.fail(`this neighbourhood has ${size} cells, so it cannot count ${to}`, at);
      table.fill(1, from + uncounted, to + uncounted + 1);
    }
    return table;
  };
  // The tables always count the middle cell, so a rule that does not has its survival counts raised by one.
  const survival = tableOf(parts.survival, 1 - middle);
  const birth = tableOf(parts.birth, 0);
  const name = nameOf(parts);
  const hexagonal = shape === 'H';
  return { family: 'larger', name, states: Math.max(2, states), hexagonal, range, spans, birth, survival };
}

/** In the older notation where that can say it, as every version of Golly reads that one. */
function nameOf({ range, states, middle, survival, birth, shape }: Parts): string {
  const isOld = survival.length === 1 && birth.length === 1;
  const list = (intervals: Interval[]) =>
    intervals.map(({ from, to }) => (isOld ? `${from}..${to}` : from === to ? from : `${from}-${to}`)).join();
  const counted = isOld || middle ? `,M${middle}` : '';
  return `R${range},C${states > 2 ? states : 0}${counted},S${list(survival)},B${list(birth)},N${shape}`;
}
