import { InputError } from '../../../runtime/errors';
import { inFigures, MAX_NESTING } from '../limits';
import { BLANK, type Machine } from '../machine';
import { arrowsOf, linesToText, statesOf, usedColours, writeDigits } from './write';

/** For one colour. The length can grow exponentially with the number of states. */
const MAX_LENGTH = 3000;
/** Every label on the way ends up in the expression, where `aa*` may shorten to `a+`. So this tells early of too much. */
const MAX_LABELS_LENGTH = 2 * MAX_LENGTH;

const [EITHER, SEQUENCE, SINGLE] = [0, 1, 2];

interface Term {
  text: string;
  /** How tightly it holds together, which decides where it needs brackets. */
  binding: number;
  nesting: number;
}

/** Those of one state, as digits by target. */
type Arrows = Map<number, number[]>;

const NOTHING: Term = { text: '', binding: SEQUENCE, nesting: 0 };

export function writeExpressions(machine: Machine, topColour: number, checkpoint: () => void): string {
  const arrows = machine.colours.map((_, state) => arrowsOf(machine, state));
  const lines = usedColours(machine, topColour).map(
    (colour) => `colour ${colour}: ${eliminateStates(machine, arrows, colour, checkpoint)}`,
  );
  return linesToText(['expression', `base ${machine.base}`, ...lines]);
}

/** Takes the states out one by one, the least connected first, and labels the arrows around each with expressions. */
function eliminateStates(machine: Machine, arrows: Arrows[], colour: number, checkpoint: () => void): string {
  const { base, start, colours } = machine;
  const [entry, exit] = [BLANK, colours.length];
  const leaving = Array.from({ length: exit + 1 }, () => new Map<number, Term>());
  const arriving = leaving.map(() => new Set<number>());
  let labelsLength = 0;
  function unlink(source: number, target: number): Term | undefined {
    const term = leaving[source].get(target);
    labelsLength -= term?.text.length ?? 0;
    leaving[source].delete(target);
    arriving[target].delete(source);
    return term;
  }
  function link(source: number, target: number, term: Term): void {
    const other = leaving[source].get(target);
    const joined = other ? either(other, term) : term;
    labelsLength += joined.text.length - (other?.text.length ?? 0);
    if (joined.text.length > MAX_LENGTH || labelsLength > MAX_LABELS_LENGTH || joined.nesting > MAX_NESTING)
      throw tooLong();
    leaving[source].set(target, joined);
    arriving[target].add(source);
  }

  const remaining = statesBefore(machine, arrows, colour);
  if (remaining.has(start)) link(entry, start, NOTHING);
  for (const state of remaining) {
    if (colours[state] === colour) link(state, exit, NOTHING);
    for (const [target, digits] of arrows[state]) {
      if (remaining.has(target)) link(state, target, { text: writeDigits(base, digits), binding: SINGLE, nesting: 0 });
    }
  }
  const cost = (state: number) => arriving[state].size * leaving[state].size;
  while (remaining.size > 0) {
    checkpoint();
    const state = [...remaining].reduce((best, other) => (cost(other) <= cost(best) ? other : best));
    const loop = unlink(state, state);
    const around = loop ? repeated(loop, '*') : NOTHING;
    const ways = [...arriving[state]].map((source) => ({ source, before: unlink(source, state) ?? NOTHING }));
    const onward = [...leaving[state].keys()].map((target) => ({ target, after: unlink(state, target) ?? NOTHING }));
    for (const { source, before } of ways) {
      for (const { target, after } of onward) link(source, target, sequence(sequence(before, around), after));
    }
    remaining.delete(state);
  }
  const whole = leaving[entry].get(exit);
  return whole ? whole.text || '()' : writeDigits(base, []);
}

/** The states that have the colour or can lead to it. The others have no part in its expression. */
function statesBefore(machine: Machine, arrows: Arrows[], colour: number): Set<number> {
  const sources = arrows.map((): number[] => []);
  arrows.forEach((targets, source) => targets.forEach((_, target) => sources[target].push(source)));
  const found = new Set(statesOf(machine).filter((state) => machine.colours[state] === colour));
  for (const state of found) for (const source of sources[state]) found.add(source);
  return new Set(statesOf(machine).filter((state) => found.has(state)));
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
