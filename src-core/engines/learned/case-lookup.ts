import { nearestFirst, pooledChances, type Case, type Condition, type Neighbour, type LearnedRule } from './rule';

interface Node {
  /** The cases that can still hold here, and the conditions known from the path. Dropped once the node is expanded. */
  pending?: { cases: Case[]; known: Condition[] };
  /** A leaf's chances. */
  chances?: number[];
  /** A split: `dark` is taken if the colour at this offset is at most `last`. */
  offset: number;
  last: number;
  dark?: Node;
  light?: Node;
}

/**
 * Gives a function that finds the chances for a cell, in a picture whose rows are `stride` apart. It compiles the cases
 * into a decision tree, lazily, nearest neighbour first. A neighbourhood that no case covers gets the pooled chances of
 * the cases that agree with it for longest.
 */
export function createCaseLookup(
  rule: LearnedRule,
  stride: number,
): (colours: Uint8Array, position: number) => number[] {
  const lightest = rule.palette.length - 1;
  const rangeIn = (conditions: Condition[], { x, up }: Neighbour) =>
    conditions.find((other) => other.x === x && other.up === up) ?? { x, up, from: 0, to: lightest };

  function expand(node: Node, cases: Case[], known: Condition[]): void {
    node.pending = undefined;
    const split = chooseSplit(cases, known);
    if (!split) {
      node.chances = cases[0].chances;
      return;
    }
    const { range, last } = split;
    const branch = (answer: Condition) => {
      const remaining = cases.filter(({ when }) => {
        const { from, to } = rangeIn(when, range);
        return from <= answer.to && to >= answer.from;
      });
      if (remaining.length === 0) return createNode(undefined, pooledChances(cases));
      return createNode({ cases: remaining, known: [answer, ...known] });
    };
    node.offset = range.x - range.up * stride;
    node.last = last;
    node.dark = branch({ ...range, to: last });
    node.light = branch({ ...range, from: last + 1 });
  }

  /** Of the splits that the first case still needs, the one that leaves the fewest cases on both sides. */
  function chooseSplit(cases: Case[], known: Condition[]) {
    let best: { range: Condition; last: number; undecided: number } | undefined;
    for (const condition of cases[0].when.toSorted(nearestFirst)) {
      const range = rangeIn(known, condition);
      for (let last = range.from; last < range.to; last++) {
        if (last >= condition.from && last < condition.to) continue;
        let undecided = 0;
        for (const { when } of cases) {
          const { from, to } = rangeIn(when, condition);
          if (from <= last && to > last) undecided++;
        }
        if (!best || undecided < best.undecided) best = { range, last, undecided };
        if (undecided === 0) return best;
      }
    }
    return best;
  }

  const root = createNode({ cases: rule.cases, known: [] });
  return (colours, position) => {
    for (let node = root; ; node = (colours[position + node.offset] <= node.last ? node.dark : node.light)!) {
      if (node.pending) expand(node, node.pending.cases, node.pending.known);
      if (node.chances) return node.chances;
    }
  };
}

/** Every field is set, so that all nodes have one hidden class in V8. */
function createNode(pending: Node['pending'], chances?: number[]): Node {
  return { pending, chances, offset: 0, last: 0, dark: undefined, light: undefined };
}
