import { InputError } from '../../../runtime/errors';
import { formatCount, MAX_NESTING } from '../limits';
import { DEAD_STATE, type Dfa } from '../dfa';
import { transitionsOf, linesToText, statesOf, usedColours, writeDigits } from './write';

/** For one colour. The length can grow exponentially with the number of states. */
const MAX_LENGTH = 3000;
/**
 * Every label ends up in the expression, at best shortened as `aa*` is to `a+`. So their total warns early of one that
 * will be too long.
 */
const MAX_LABELS_LENGTH = 2 * MAX_LENGTH;

// Precedences, from the lowest.
const EITHER = 0;
const SEQUENCE = 1;
const SINGLE = 2;

interface Term {
  text: string;
  /** The precedence of its outermost operator, which decides where it needs brackets. */
  precedence: number;
  nesting: number;
}

/** The transitions of one state, as the digits that lead to each target. */
type Transitions = Map<number, number[]>;

const EPSILON: Term = { text: '', precedence: SEQUENCE, nesting: 0 };

export function writeExpressions(dfa: Dfa, topColour: number, checkpoint: () => void): string {
  const transitions = dfa.colours.map((_, state) => transitionsOf(dfa, state));
  const lines = usedColours(dfa, topColour).map(
    (colour) => `colour ${colour}: ${eliminateStates(dfa, transitions, colour, checkpoint)}`,
  );
  return linesToText(['expression', `base ${dfa.base}`, ...lines]);
}

/**
 * State elimination: removes the states one by one, the least connected first, and labels the transitions that bypass
 * each with expressions.
 */
function eliminateStates(dfa: Dfa, transitions: Transitions[], colour: number, checkpoint: () => void): string {
  const { base, start, colours } = dfa;
  // The dead state takes no part, so its number is free for the new start state.
  const entry = DEAD_STATE;
  const exit = colours.length;
  const outgoing = Array.from({ length: exit + 1 }, () => new Map<number, Term>());
  const incoming = outgoing.map(() => new Set<number>());
  let labelsLength = 0;
  function unlink(source: number, target: number): Term | undefined {
    const term = outgoing[source].get(target);
    labelsLength -= term?.text.length ?? 0;
    outgoing[source].delete(target);
    incoming[target].delete(source);
    return term;
  }
  function link(source: number, target: number, term: Term): void {
    const other = outgoing[source].get(target);
    const joined = other ? either(other, term) : term;
    labelsLength += joined.text.length - (other?.text.length ?? 0);
    if (joined.text.length > MAX_LENGTH || labelsLength > MAX_LABELS_LENGTH || joined.nesting > MAX_NESTING)
      throw tooLong();
    outgoing[source].set(target, joined);
    incoming[target].add(source);
  }

  const remaining = coaccessibleStates(dfa, transitions, colour);
  if (remaining.has(start)) link(entry, start, EPSILON);
  for (const state of remaining) {
    if (colours[state] === colour) link(state, exit, EPSILON);
    for (const [target, digits] of transitions[state]) {
      if (remaining.has(target))
        link(state, target, { text: writeDigits(base, digits), precedence: SINGLE, nesting: 0 });
    }
  }
  const cost = (state: number) => incoming[state].size * outgoing[state].size;
  while (remaining.size > 0) {
    checkpoint();
    const state = [...remaining].reduce((best, other) => (cost(other) <= cost(best) ? other : best));
    const loop = unlink(state, state);
    const around = loop ? repeated(loop, '*') : EPSILON;
    const ways = [...incoming[state]].map((source) => ({ source, before: unlink(source, state) ?? EPSILON }));
    const onward = [...outgoing[state].keys()].map((target) => ({ target, after: unlink(state, target) ?? EPSILON }));
    for (const { source, before } of ways) {
      for (const { target, after } of onward) link(source, target, sequence(sequence(before, around), after));
    }
    remaining.delete(state);
  }
  const whole = outgoing[entry].get(exit);
  return whole ? whole.text || '()' : writeDigits(base, []);
}

/** The states that have the colour or can lead to it. The others have no part in its expression. */
function coaccessibleStates(dfa: Dfa, transitions: Transitions[], colour: number): Set<number> {
  const sources = transitions.map((): number[] => []);
  transitions.forEach((targets, source) => targets.forEach((_, target) => sources[target].push(source)));
  const found = new Set(statesOf(dfa).filter((state) => dfa.colours[state] === colour));
  for (const state of found) for (const source of sources[state]) found.add(source);
  return new Set(statesOf(dfa).filter((state) => found.has(state)));
}

function bracketed(term: Term, precedence: number): Term {
  return term.precedence >= precedence
    ? term
    : { text: `(${term.text})`, precedence: SINGLE, nesting: term.nesting + 1 };
}

function repeated(term: Term, sign: string): Term {
  const { text, nesting } = bracketed(term, SINGLE);
  return { text: text + sign, precedence: SEQUENCE, nesting };
}

function sequence(first: Term, second: Term): Term {
  if (!first.text || !second.text) return first.text ? first : second;
  const [a, b] = [bracketed(first, SEQUENCE), bracketed(second, SEQUENCE)];
  const text = b.text === `${a.text}*` && a.precedence === SINGLE ? `${a.text}+` : a.text + b.text;
  return { text, precedence: SEQUENCE, nesting: Math.max(a.nesting, b.nesting) };
}

/** The two are never both empty, as a deterministic automaton has one path for each address. */
function either(a: Term, b: Term): Term {
  if (!a.text || !b.text) return repeated(a.text ? a : b, '?');
  return { text: `${a.text}|${b.text}`, precedence: EITHER, nesting: Math.max(a.nesting, b.nesting) };
}

function tooLong(): InputError {
  return new InputError(
    `As an expression, this pattern runs over the limit of ${formatCount(MAX_LENGTH)} characters a colour, ` +
      `or of ${MAX_NESTING} nested brackets. Convert it to an automaton or to tiles.`,
  );
}
