import type { Description } from '../description';
import { formatCount, MAX_TEXT_LENGTH } from '../limits';
import { readAutomaton } from './automaton';
import { readExpressions } from './expression';
import { readLSystem } from './l-system';
import { splitStatements } from './statements';
import { readTiles } from './tiles';
import { TextError } from './tokens';

const READERS = { expression: readExpressions, automaton: readAutomaton, tiles: readTiles, 'l-system': readLSystem };

/** Throws a `TextError` at the first mistake. */
export function parseFractal(text: string): Description {
  const parsed = tryFractal(text);
  if (parsed instanceof TextError) throw parsed;
  return parsed;
}

export function tryFractal(text: string): Description | TextError {
  if (text.length > MAX_TEXT_LENGTH) {
    const reason = `The text runs over the limit of ${formatCount(MAX_TEXT_LENGTH)} characters.`;
    return new TextError(reason, { from: MAX_TEXT_LENGTH, to: text.length }).within(text);
  }
  try {
    const statements = splitStatements(text);
    return READERS[statements.kind](statements);
  } catch (error) {
    if (error instanceof TextError) return error.within(text);
    throw error;
  }
}
