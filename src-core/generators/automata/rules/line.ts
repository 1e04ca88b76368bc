import type { Cursor } from '../cursor';
import { wolframRule } from './life';
import type { LifeRule, LineRule } from './rule';

/** Wolfram's elementary rules, `W0` to `W255`. */
export function readElementaryRule(cursor: Cursor): LifeRule | LineRule {
  cursor.take(/W|Rule */iy);
  const code = cursor.number("a Wolfram rule's number", 0, 255);
  if (code % 2 === 0) return wolframRule(code);
  return lineRule(`W${code}`, 2, [4, 2, 1], BigInt(code));
}

/** Wolfram's totalistic codes, such as `T1599,K3,R1`: K colours, and the sum of the cells within R. */
export function readTotalisticRule(cursor: Cursor): LineRule {
  cursor.take(/T/iy);
  const start = cursor.at;
  const code = BigInt(cursor.expect(/\d{1,64}/y, 'a code'));
  const states = cursor.take(/, *K/iy) ? cursor.number('the number of colours', 2, 8) : 2;
  const range = cursor.take(/, *R/iy) ? cursor.number('the range', 1, 4) : 1;
  const weights = Array<number>(2 * range + 1).fill(1);
  const rule = lineRule(`T${code},K${states},R${range}`, states, weights, code);
  const last = BigInt(states) ** BigInt(rule.outcomes.length) - 1n;
  return code <= last ? rule : cursor.fail(`with K${states} and R${range}, the last code is ${last}`, start);
}

/** The outcomes are the digits of the code, the lowest first. */
function lineRule(name: string, states: number, weights: number[], code: bigint): LineRule {
  const length = weights.reduce((sum, weight) => sum + weight * (states - 1), 1);
  const base = BigInt(states);
  const outcomes = Array.from({ length }, (_, sum) => Number((code / base ** BigInt(sum)) % base));
  return { family: 'line', name, states, hexagonal: false, weights, outcomes };
}
