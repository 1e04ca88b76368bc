import type { Automaton, Expression, Expressions, Regular, TileSystem } from './description';
import { BLANK, machineOfTiles } from './machine';

interface State {
  colour: number;
  arrows: { digits: number[]; target: number }[];
  /** States that it reaches without reading a digit. */
  skips: number[];
}

/** A nondeterministic automaton. An address takes the highest colour of the states that it can lead to. */
export interface Network {
  base: number;
  starts: number[];
  states: State[];
}

export function networkOf(description: Regular): Network {
  if (description.kind === 'expression') return networkOfExpressions(description);
  return description.kind === 'tiles' ? networkOfTiles(description) : networkOfAutomaton(description);
}

/** Thompson's construction, built backwards from the state that follows each part. */
function networkOfExpressions({ base, layers }: Expressions): Network {
  const states: State[] = [];
  const add = ({ colour = 0, arrows = [], skips = [] }: Partial<State>) => states.push({ colour, arrows, skips }) - 1;

  function entryOf(expression: Expression, after: number): number {
    switch (expression.kind) {
      case 'digits':
        return add({ arrows: [{ digits: expression.digits, target: after }] });
      case 'sequence':
        return expression.parts.reduceRight((next, part) => entryOf(part, next), after);
      case 'either':
        return add({ skips: expression.parts.map((part) => entryOf(part, after)) });
      case 'repeat': {
        const exit = add({ skips: [after] });
        const entry = entryOf(expression.part, exit);
        if (expression.endless) states[exit].skips.push(entry);
        return expression.optional ? add({ skips: [entry, after] }) : entry;
      }
    }
  }
  return { base, states, starts: layers.map(({ colour, expression }) => entryOf(expression, add({ colour }))) };
}

function networkOfAutomaton({ base, starts, colours, arrows }: Automaton): Network {
  const states: State[] = [];
  const numbers = new Map<string, number>();
  function numberOf(name: string): number {
    const number = numbers.get(name) ?? states.push({ colour: colours.get(name) ?? 0, arrows: [], skips: [] }) - 1;
    numbers.set(name, number);
    return number;
  }
  for (const { source, digits, targets } of arrows) {
    const state = states[numberOf(source)];
    for (const target of targets) state.arrows.push({ digits, target: numberOf(target) });
  }
  return { base, states, starts: starts.map(numberOf) };
}

/** The first step of Theorem 1: a digit leads to what stands at that place in any of the symbol's tiles. */
function networkOfTiles(system: TileSystem): Network {
  const { base, start, colours, next, firstTile } = machineOfTiles(system);
  const parts = base * base;
  const states = colours.map((colour, state) => {
    const targets = next.slice(firstTile[state] * parts, firstTile[state + 1] * parts);
    const arrows = targets.flatMap((target, i) => (target === BLANK ? [] : { digits: [i % parts], target }));
    return { colour, arrows, skips: [] };
  });
  return { base, states, starts: [start] };
}
