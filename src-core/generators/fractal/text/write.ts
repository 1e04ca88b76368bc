import { digitAt, DIGITS, placeOf } from '../address';
import { DEAD_STATE, type Dfa } from '../dfa';
import { EMPTY } from './tiles';

/** Without F, which paints. */
const LETTERS = 'ABCDEGHIJKLMNOPQRSTUVWXYZ';

/** A name that suits a state, a symbol and a letter of an L-system alike. States count from 1. */
function nameOf(state: number): string {
  return LETTERS[(state - 1) % LETTERS.length] + (Math.floor((state - 1) / LETTERS.length) || '');
}

/** A set of digits, in its shortest spelling. */
export function writeDigits(base: number, digits: number[]): string {
  const others = Array.from({ length: base * base }, (_, digit) => digit).filter((digit) => !digits.includes(digit));
  const spell = (list: number[]) => list.map((digit) => DIGITS[digit]).join('');
  if (others.length === 0) return '.';
  if (digits.length === 1) return spell(digits);
  return digits.length === 0 || others.length + 1 < digits.length ? `[^${spell(others)}]` : `[${spell(digits)}]`;
}

/** The digits that lead from a state to each of its targets, except the dead state. */
export function transitionsOf({ base, next }: Dfa, state: number): Map<number, number[]> {
  const transitions = new Map<number, number[]>();
  next.slice(state * base * base, (state + 1) * base * base).forEach((target, digit) => {
    if (target !== DEAD_STATE) transitions.set(target, [...(transitions.get(target) ?? []), digit]);
  });
  return transitions;
}

export function writeAutomaton(dfa: Dfa, topColour: number): string {
  const rules = statesOf(dfa).flatMap((state) =>
    Array.from(
      transitionsOf(dfa, state),
      ([target, digits]) => `${nameOf(state)} ${writeDigits(dfa.base, digits)} -> ${nameOf(target)}`,
    ),
  );
  return linesToText(['automaton', `base ${dfa.base}`, 'start A', ...colourLines(dfa, topColour), '', ...rules]);
}

/** The second step of Culik and Kari's Theorem 1: a state's tile holds the states that its digits lead to. */
export function writeTiles(dfa: Dfa, topColour: number): string {
  const { base, next } = dfa;
  const states = dfa.start === DEAD_STATE ? [1] : statesOf(dfa);
  const width = nameOf(states.length).length;
  const places = Array.from({ length: base }, (_, i) => i);
  const tiles = states.flatMap((state) => {
    const cellAt = (column: number, row: number) => {
      const target = next[state * base * base + digitAt(base, column, row)] ?? DEAD_STATE;
      return (target === DEAD_STATE ? EMPTY : nameOf(target)).padEnd(width);
    };
    const rows = places.toReversed().map((row) => `  ${places.map((column) => cellAt(column, row)).join(' ')}`);
    return ['', `${nameOf(state)} ->`, ...rows];
  });
  return linesToText(['tiles', 'start A', ...colourLines(dfa, topColour), ...tiles]);
}

/**
 * Culik and Kari's Theorem 3: the turtle walks to each part and leaves that part's state there. Each generation erases
 * the last one's paint, and multiplies each step's length by the base.
 */
export function writeLSystem(dfa: Dfa, topColour: number): string {
  const { base, start, colours, next } = dfa;
  const paintOf = (colour: number) => (colour > 1 ? `F${colour}` : 'F'.repeat(colour));
  const marked = (state: number) => nameOf(state) + paintOf(colours[state]);
  const rules = statesOf(dfa).map((state) => {
    const parts = next.slice(state * base * base, (state + 1) * base * base).map((target, digit) => {
      const { column, row } = placeOf(base, digit);
      const walk = (column > 0 ? `-${'f'.repeat(column)}+` : '') + 'f'.repeat(row);
      return target === DEAD_STATE ? '' : `[${walk}${marked(target)}]`;
    });
    return `${nameOf(state)} -> ${parts.join('')}`;
  });
  const erasers = usedColours(dfa, topColour).map((colour) => `${paintOf(colour)} ->`);
  const axiom = start === DEAD_STATE ? 'A' : marked(start);
  return linesToText([
    'l-system',
    `base ${base}`,
    `start ${axiom}`,
    '',
    ...rules,
    ...erasers,
    `f -> ${'f'.repeat(base)}`,
  ]);
}

/** The top colour is among them even if nothing has it, as it decides where the others lie on the ramp. */
export function usedColours({ colours }: Dfa, topColour: number): number[] {
  return [...new Set([...colours, topColour])].filter(Boolean).sort((a, b) => a - b);
}

export function statesOf({ colours }: Dfa): number[] {
  return Array.from({ length: colours.length - 1 }, (_, i) => i + 1);
}

export function linesToText(lines: string[]): string {
  return lines.map((line) => `${line.trimEnd()}\n`).join('');
}

function colourLines(dfa: Dfa, topColour: number): string[] {
  return usedColours(dfa, topColour).map((colour) => {
    const states = statesOf(dfa).filter((state) => dfa.colours[state] === colour);
    return `colour ${colour}: ${states.map(nameOf).join(' ')}`;
  });
}
