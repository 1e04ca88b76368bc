import type { Automaton, Expression, Expressions, Regular, TileSystem } from './description';
import { DEAD_STATE, substitutionTableOf } from './dfa';

interface State {
  colour: number;
  transitions: { digits: number[]; target: number }[];
  /** The targets of its epsilon transitions, which read no digit. */
  epsilons: number[];
}

/** A nondeterministic automaton. An address takes the highest colour of the states that it can lead to. */
export interface Nfa {
  base: number;
  starts: number[];
  states: State[];
}

export function nfaOf(description: Regular): Nfa {
  if (description.kind === 'expression') return nfaOfExpressions(description);
  return description.kind === 'tiles' ? nfaOfTiles(description) : nfaOfAutomaton(description);
}

/** Thompson's construction, built backwards from the state that follows each part. */
function nfaOfExpressions({ base, layers }: Expressions): Nfa {
  const states: State[] = [];
  const add = ({ colour = 0, transitions = [], epsilons = [] }: Partial<State>) =>
    states.push({ colour, transitions, epsilons }) - 1;

  function entryOf(expression: Expression, after: number): number {
    switch (expression.kind) {
      case 'digits':
        return add({ transitions: [{ digits: expression.digits, target: after }] });
      case 'sequence':
        return expression.parts.reduceRight((next, part) => entryOf(part, next), after);
      case 'either':
        return add({ epsilons: expression.parts.map((part) => entryOf(part, after)) });
      case 'repeat': {
        const exit = add({ epsilons: [after] });
        const entry = entryOf(expression.part, exit);
        if (expression.unbounded) states[exit].epsilons.push(entry);
        return expression.optional ? add({ epsilons: [entry, after] }) : entry;
      }
    }
  }
  return { base, states, starts: layers.map(({ colour, expression }) => entryOf(expression, add({ colour }))) };
}

function nfaOfAutomaton({ base, starts, colours, transitions }: Automaton): Nfa {
  const states: State[] = [];
  const numbers = new Map<string, number>();
  function numberOf(name: string): number {
    const number =
      numbers.get(name) ?? states.push({ colour: colours.get(name) ?? 0, transitions: [], epsilons: [] }) - 1;
    numbers.set(name, number);
    return number;
  }
  for (const { source, digits, targets } of transitions) {
    const state = states[numberOf(source)];
    for (const target of targets) state.transitions.push({ digits, target: numberOf(target) });
  }
  return { base, states, starts: starts.map(numberOf) };
}

/** The first step of Culik and Kari's Theorem 1: a digit leads to the symbol at that place in any of the tiles. */
function nfaOfTiles(system: TileSystem): Nfa {
  const { base, start, colours, next, firstTile } = substitutionTableOf(system);
  const parts = base * base;
  const states = colours.map((colour, state) => {
    const targets = next.slice(firstTile[state] * parts, firstTile[state + 1] * parts);
    const transitions = targets.flatMap((target, i) => (target === DEAD_STATE ? [] : { digits: [i % parts], target }));
    return { colour, transitions, epsilons: [] };
  });
  return { base, states, starts: [start] };
}
