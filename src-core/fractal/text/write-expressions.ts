import { InputError } from '../../work/errors';
import { inFigures, MAX_NESTING } from '../limits';
import { BLANK, type Machine } from '../machine';
import { arrowsOf, linesToText, statesOf, usedColours, writeDigits } from './write';

/** For one colour. The length can grow exponentially with the number of states. */
const MAX_LENGTH = 3000;

const [EITHER, SEQUENCE, SINGLE] = [0, 1, 2];

interface Term {
  text: string;
  /** How tightly it holds together, which decides where it needs brackets. */
  binding: number;
  nesting: number;
}

const NOTHING: Term = { text: '', binding: SEQUENCE, nesting: 0 };

export function writeExpressions(machine: Machine, topColour: number, checkpoint: () => void): string {
  const lines = usedColours(machine, topColour).map(
    (colour) => `colour ${colour}: ${eliminateStates(machine, colour, checkpoint)}`,
  );
  return linesToText(['expression', `base ${machine.base}`, ...lines]);
}

/** Takes the states out one by one, the least connected first, and labels the arrows around each with expressions. */
function eliminateStates(machine: Machine, colour: number, checkpoint: () => void): string {
  const { base, start, colours } = machine;
  const [entry, exit] = [BLANK, colours.length];
  const leaving = Array.from({ length: exit + 1 }, () => new Map<number, Term>());
  const arriving = leaving.map(() => new Set<number>());
  function link(source: number, target: number, term: Term): void {
    const other = leaving[source].get(target);
    const joined = other ? either(other, term) : term;
    if (joined.text.length > MAX_LENGTH || joined.nesting > MAX_NESTING) throw tooLong();
    leaving[source].set(target, joined);
    arriving[target].add(source);
  }

  const remaining = new Set(statesOf(machine));
  if (start !== BLANK) link(entry, start, NOTHING);
  for (const state of remaining) {
    if (colours[state] === colour) link(state, exit, NOTHING);
    for (const [target, digits] of arrowsOf(machine, state)) {
      link(state, target, { text: writeDigits(base, digits), binding: SINGLE, nesting: 0 });
    }
  }
  const cost = (state: number) => arriving[state].size * leaving[state].size;
  while (remaining.size > 0) {
    checkpoint();
    const state = [...remaining].reduce((best, other) => (cost(other) <= cost(best) ? other : best));
    const loop = leaving[state].get(state);
    const around = loop ? repeated(loop, '*') : NOTHING;
    leaving[state].delete(state);
    arriving[state].delete(state);
    for (const source of arriving[state]) {
      const before = sequence(leaving[source].get(state) ?? NOTHING, around);
      leaving[source].delete(state);
      for (const [target, after] of leaving[state]) link(source, target, sequence(before, after));
    }
    for (const target of leaving[state].keys()) arriving[target].delete(state);
    remaining.delete(state);
  }
  const whole = leaving[entry].get(exit);
  return whole ? whole.text || '()' : writeDigits(base, []);
}

function bracketed(term: Term, binding: number): Term {
  return term.binding >= binding ? term : { text: `(${term.text})`, binding: SINGLE, nesting: term.nesting + 1 };
}

function repeated(term: Term, sign: string): Term {
  const { text, nesting } = bracketed(term, SINGLE);
  return { text: text + sign, binding: SEQUENCE, nesting };
}

function sequence(first: Term, second: Term): Term {
  if (!first.text || !second.text) return first.text ? first : second;
  const [a, b] = [bracketed(first, SEQUENCE), bracketed(second, SEQUENCE)];
  const text = b.text === `${a.text}*` && a.binding === SINGLE ? `${a.text}+` : a.text + b.text;
  return { text, binding: SEQUENCE, nesting: Math.max(a.nesting, b.nesting) };
}

/** The two are never both empty, as a deterministic automaton has one path for each address. */
function either(a: Term, b: Term): Term {
  if (!a.text || !b.text) return repeated(a.text ? a : b, '?');
  return { text: `${a.text}|${b.text}`, binding: EITHER, nesting: Math.max(a.nesting, b.nesting) };
}

function tooLong(): InputError {
  return new InputError(
    `As an expression, this pattern runs over the limit of ${inFigures(MAX_LENGTH)} characters a colour, ` +
      `or of ${MAX_NESTING} nested brackets. Convert it to an automaton or to tiles.`,
  );
}
