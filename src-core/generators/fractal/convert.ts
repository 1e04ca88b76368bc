import { InputError } from '../../runtime/errors';
import type { FractalKind } from './description';
import { determinise } from './determinise';
import { formatCount, MAX_TEXT_LENGTH, MAX_WRITTEN_STATES } from './limits';
import type { Dfa } from './dfa';
import { minimise } from './minimise';
import { nfaOf } from './nfa';
import { parseFractal } from './text/parse';
import { writeAutomaton, writeLSystem, writeTiles } from './text/write';
import { writeExpressions } from './text/write-expressions';

const WRITERS = {
  expression: writeExpressions,
  automaton: writeAutomaton,
  tiles: writeTiles,
  'l-system': writeLSystem,
};

/** Rewrites a pattern as a text of any kind, by way of its minimal DFA. */
export function convertFractal(text: string, to: FractalKind, checkpoint: () => void): string {
  const description = parseFractal(text);
  if (description.kind === 'l-system') {
    throw new InputError(
      'An L-system cannot be converted, as it can draw what no finite automaton can. ' +
        'Draw it, and infer an automaton from the picture.',
    );
  }
  const dfa = determinise(nfaOf(description), [], Infinity, checkpoint);
  return writeDfa(dfa, to, description.topColour, checkpoint);
}

export function writeDfa(dfa: Dfa, kind: FractalKind, topColour: number, checkpoint: () => void): string {
  const smallest = minimise(dfa, checkpoint);
  const states = smallest.colours.length - 1;
  if (states > MAX_WRITTEN_STATES) {
    throw new InputError(
      `Made deterministic, this pattern has ${formatCount(states)} states, over the limit of ` +
        `${formatCount(MAX_WRITTEN_STATES)} for a text. Keep it as it is.`,
    );
  }
  const text = WRITERS[kind](smallest, topColour, checkpoint);
  if (text.length <= MAX_TEXT_LENGTH) return text;
  throw new InputError(
    `The new text would run over the limit of ${formatCount(MAX_TEXT_LENGTH)} characters. Choose tiles.`,
  );
}
