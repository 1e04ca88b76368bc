import { digitAt, DIGITS, placeOf } from '../address';
import { BLANK, type Machine } from '../machine';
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

/** For each state that this one leads to, but the blank one, the digits that do. */
export function arrowsOf({ base, next }: Machine, state: number): Map<number, number[]> {
  const arrows = new Map<number, number[]>();
  next.slice(state * base * base, (state + 1) * base * base).forEach((target, digit) => {
    if (target !== BLANK) arrows.set(target, [...(arrows.get(target) ?? []), digit]);
  });
  return arrows;
}

export function writeAutomaton(machine: Machine, topColour: number): string {
  const rules = statesOf(machine).flatMap((state) =>
    Array.from(
      arrowsOf(machine, state),
      ([target, digits]) => `${nameOf(state)} ${writeDigits(machine.base, digits)} -> ${nameOf(target)}`,
    ),
  );
  return linesToText([
    'automaton',
    `base ${machine.base}`,
    'start A',
    ...colourLines(machine, topColour),
    '',
    ...rules,
  ]);
}

/** The second step of Theorem 1: a state's tile holds the states that its digits lead to. */
export function writeTiles(machine: Machine, topColour: number): string {
  const { base, next } = machine;
  const states = machine.start === BLANK ? [1] : statesOf(machine);
  const width = nameOf(states.length).length;
  const places = Array.from({ length: base }, (_, i) => i);
  const tiles = states.flatMap((state) => {
    const cellAt = (column: number, row: number) => {
      const target = next[state * base * base + digitAt(base, column, row)] ?? BLANK;
      return (target === BLANK ? EMPTY : nameOf(target)).padEnd(width);
    };
    const rows = places.toReversed().map((row) => `  ${places.map((column) => cellAt(column, row)).join(' ')}`);
    return ['', `${nameOf(state)} ->`, ...rows];
  });
  return linesToText(['tiles', 'start A', ...colourLines(machine, topColour), ...tiles]);
}

/** Theorem 3: the turtle walks to each part and leaves that part's state there. Old paint goes, and steps lengthen. */
export function writeLSystem(machine: Machine, topColour: number): string {
  const { base, start, colours, next } = machine;
  const paintOf = (colour: number) => (colour > 1 ? `F${colour}` : 'F'.repeat(colour));
  const marked = (state: number) => nameOf(state) + paintOf(colours[state]);
  const rules = statesOf(machine).map((state) => {
    const parts = next.slice(state * base * base, (state + 1) * base * base).map((target, digit) => {
      const { column, row } = placeOf(base, digit);
      const walk = (column > 0 ? `-${'f'.repeat(column)}+` : '') + 'f'.repeat(row);
      return target === BLANK ? '' : `[${walk}${marked(target)}]`;
    });
    return `${nameOf(state)} -> ${parts.join('')}`;
  });
  const erasers = usedColours(machine, topColour).map((colour) => `${paintOf(colour)} ->`);
  const axiom = start === BLANK ? 'A' : marked(start);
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
export function usedColours({ colours }: Machine, topColour: number): number[] {
  return [...new Set([...colours, topColour])].filter(Boolean).sort((a, b) => a - b);
}

export function statesOf({ colours }: Machine): number[] {
  return Array.from({ length: colours.length - 1 }, (_, i) => i + 1);
}

export function linesToText(lines: string[]): string {
  return lines.map((line) => `${line.trimEnd()}\n`).join('');
}

function colourLines(machine: Machine, topColour: number): string[] {
  return usedColours(machine, topColour).map((colour) => {
    const states = statesOf(machine).filter((state) => machine.colours[state] === colour);
    return `colour ${colour}: ${states.map(nameOf).join(' ')}`;
  });
}
