/** A line of a table with its variables bound: the states that each cell may have, and what the middle becomes. */
export interface Transition {
  inputs: (readonly number[])[];
  output: number;
}

/** A word of a line: a state, or a variable with its states. */
export interface Term {
  variable?: string;
  states: readonly number[];
}

/**
 * Expands a line into a transition for each value of its bound variables, which are those that it uses twice or more.
 */
export function* bindVariables(terms: Term[]): Generator<Transition> {
  const repeated = terms.filter(
    ({ variable }, at) => variable && terms.some((other, i) => i > at && other.variable === variable),
  );
  // Where lines overlap the first one wins, so the order is Golly's: the variable first by name changes fastest.
  const slowest = repeated.toSorted((a, b) => ((a.variable ?? '') < (b.variable ?? '') ? -1 : 1)).at(-1);
  if (!slowest)
    return yield { inputs: terms.slice(0, -1).map(({ states }) => states), output: terms.at(-1)!.states[0] };
  for (const state of slowest.states) {
    yield* bindVariables(terms.map((term) => (term.variable === slowest.variable ? { states: [state] } : term)));
  }
}

/** The names of the symmetries that a ring of so many neighbours can have. */
export function symmetriesOf(neighbours: number): string[] {
  if (neighbours === 2) return ['none', 'reflect', 'permute'];
  const turns = neighbours === 6 ? [2, 3, 6] : neighbours === 8 ? [4, 8] : [4];
  const mirrored = (neighbours === 6 ? [6] : turns).map((count) => `rotate${count}reflect`);
  const mirror = neighbours === 6 ? [] : ['reflect_horizontal'];
  return ['none', ...turns.map((count) => `rotate${count}`), ...mirrored, ...mirror, 'permute'];
}

/** The rotations, reflections or permutations that the symmetry allows. `ring` goes clockwise from the top. */
export function* symmetricVariants<Item>(ring: Item[], symmetry: string): Generator<Item[]> {
  if (symmetry === 'permute' || symmetry === 'reflect') return yield* permute(ring);
  const turns = Number(/\d/.exec(symmetry) ?? 1);
  for (let turn = 0; turn < ring.length; turn += ring.length / turns) {
    for (const way of symmetry.includes('reflect') ? [1, -1] : [1]) {
      yield ring.map((_, i) => ring[(ring.length + turn + way * i) % ring.length]);
    }
  }
}

function* permute<Item>(items: Item[]): Generator<Item[]> {
  if (items.length <= 1) return yield items;
  const names = items.map(String);
  for (const [i, item] of items.entries()) {
    if (names.indexOf(names[i]) < i) continue;
    for (const rest of permute(items.toSpliced(i, 1))) yield [item, ...rest];
  }
}

/**
 * Returns a function that applies the first matching transition, by intersecting bit sets of 32 transitions at a time.
 * If none matches, the middle cell, which is `cells[0]`, keeps its state.
 */
export function matcher(transitions: Transition[], cellCount: number, states: number): (cells: Uint8Array) => number {
  const words = Math.ceil(transitions.length / 32);
  // For each cell and state, a bit for each transition that allows it.
  const allowed = new Int32Array(cellCount * states * words);
  for (const [index, { inputs }] of transitions.entries()) {
    for (const [cell, choices] of inputs.entries()) {
      for (const state of choices) allowed[(cell * states + state) * words + (index >> 5)] |= 1 << (index & 31);
    }
  }
  const outputs = Uint8Array.from(transitions, ({ output }) => output);
  return (cells) => {
    for (let word = 0; word < words; word++) {
      let fitting = -1;
      for (let cell = 0; cell < cellCount && fitting !== 0; cell++) {
        fitting &= allowed[(cell * states + cells[cell]) * words + word];
      }
      if (fitting !== 0) return outputs[32 * word + 31 - Math.clz32(fitting & -fitting)];
    }
    return cells[0];
  };
}
