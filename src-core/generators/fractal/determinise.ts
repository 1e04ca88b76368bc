import { hash } from '../../numeric/random';
import { InputError } from '../../runtime/errors';
import { formatCount, MAX_DFA_STATES } from './limits';
import { DEAD_STATE, type Dfa } from './dfa';
import type { Nfa } from './nfa';

/** Subsets can be few and yet huge, so the NFA states visited by all epsilon closures have a limit too. */
const MAX_CLOSURE_STEPS = 10_000_000;

/**
 * The subset construction, for the left quotient by `zoom`. It builds only the states within `treeDepth` digits of
 * there, so an NFA whose DFA is exponentially large can still be drawn at a small tree depth.
 */
export function determinise(nfa: Nfa, zoom: number[], treeDepth: number, checkpoint: () => void): Dfa {
  const { base, states } = nfa;
  const parts = base * base;
  /** For each NFA state, the last closure that visited it. */
  const seenIn = new Int32Array(states.length);
  /** A hash table of subsets. The hash is the sum of the members' keys, so it needs no sorting. */
  const byKey = new Map<number, number[]>();
  const keys = new Int32Array(states.length).map((_, state) => hash(0, state));
  const subsets: number[][] = [];
  const tiles: number[][] = [];
  let closure = 0;
  let closureSteps = 0;

  /** The DFA state for the epsilon closure of `pending`, which it empties. */
  function stateOf(pending: number[]): number {
    const members: number[] = [];
    let key = 0;
    closure++;
    for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
      closureSteps++;
      if (seenIn[state] === closure) continue;
      seenIn[state] = closure;
      const { colour, transitions, epsilons } = states[state];
      for (const epsilon of epsilons) pending.push(epsilon);
      if (colour === 0 && transitions.length === 0) continue;
      members.push(state);
      key = (key + keys[state]) | 0;
    }
    if (closureSteps > MAX_CLOSURE_STEPS) throw tooComplex(`${formatCount(MAX_CLOSURE_STEPS)} steps`);
    const alike = byKey.get(key) ?? [];
    const known = alike.find(
      (subset) => subsets[subset].length === members.length && subsets[subset].every((one) => seenIn[one] === closure),
    );
    if (known !== undefined) return known;
    if (subsets.length > MAX_DFA_STATES) throw tooComplex(`${formatCount(MAX_DFA_STATES)} states`);
    byKey.set(key, [...alike, subsets.length]);
    return subsets.push(members) - 1;
  }

  function tileOf(subset: number): number[] {
    if (tiles[subset]) return tiles[subset];
    checkpoint();
    const targets = Array.from({ length: parts }, (): number[] => []);
    for (const member of subsets[subset]) {
      for (const { digits, target } of states[member].transitions)
        for (const digit of digits) targets[digit].push(target);
    }
    return (tiles[subset] = targets.map(stateOf));
  }

  // The empty set comes first, to be `DEAD_STATE`.
  stateOf([]);
  const start = zoom.reduce((state, digit) => tileOf(state)[digit], stateOf([...nfa.starts]));
  const distances = new Map([[start, 0]]);
  for (const [state, distance] of distances) {
    if (distance === treeDepth) break;
    for (const part of tileOf(state)) if (!distances.has(part)) distances.set(part, distance + 1);
  }

  const beyond = new Array<number>(parts).fill(DEAD_STATE);
  const colours = subsets.map((members) => members.reduce((top, member) => Math.max(top, states[member].colour), 0));
  return { base, start, colours, next: subsets.flatMap((_, state) => tiles[state] ?? beyond) };
}

function tooComplex(limit: string): InputError {
  return new InputError(
    `Making this pattern deterministic takes more than the limit of ${limit}. Give it fewer alternatives that overlap.`,
  );
}
