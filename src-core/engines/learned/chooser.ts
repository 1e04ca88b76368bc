import { nearestFirst, pooledChances, type Case, type Condition, type Neighbour, type Rule } from './rule';

interface Node {
  /** The cases that agree with the answers so far, and those answers. Dropped once the node is settled. */
  open?: { cases: Case[]; known: Condition[] };
  /** A leaf's chances. */
  chances?: number[];
  /** A question: is the colour at this offset at most `last`? */
  offset: number;
  last: number;
  dark?: Node;
  light?: Node;
}

/**
 * Finds the chances for a cell, in a picture whose rows are `stride` apart. It turns the cases into questions, nearest
 * neighbour first, as they are needed. A neighbourhood that no case covers gets the pooled chances of the cases that
 * agree with it for longest.
 */
export function createChooser(rule: Rule, stride: number): (colours: Uint8Array, place: number) => number[] {
  const lightest = rule.palette.length - 1;
  const rangeIn = (conditions: Condition[], { x, up }: Neighbour) =>
    conditions.find((other) => other.x === x && other.up === up) ?? { x, up, from: 0, to: lightest };

  function settle(node: Node, cases: Case[], known: Condition[]): void {
    node.open = undefined;
    const question = chooseQuestion(cases, known);
    if (!question) {
      node.chances = cases[0].chances;
      return;
    }
    const { range, last } = question;
    const branch = (answer: Condition) => {
      const left = cases.filter(({ when }) => {
        const { from, to } = rangeIn(when, range);
        return from <= answer.to && to >= answer.from;
      });
      if (left.length === 0) return createNode(undefined, pooledChances(cases));
      return createNode({ cases: left, known: [answer, ...known] });
    };
    node.offset = range.x - range.up * stride;
    node.last = last;
    node.dark = branch({ ...range, to: last });
    node.light = branch({ ...range, from: last + 1 });
  }

  /** Of the questions that the first case still needs, the one that leaves the fewest cases on both sides. */
  function chooseQuestion(cases: Case[], known: Condition[]) {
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
  return (colours, place) => {
    for (let node = root; ; node = (colours[place + node.offset] <= node.last ? node.dark : node.light)!) {
      if (node.open) settle(node, node.open.cases, node.open.known);
      if (node.chances) return node.chances;
    }
  };
}

/** Every field is set, so that all nodes have one shape. */
function createNode(open: Node['open'], chances?: number[]): Node {
  return { open, chances, offset: 0, last: 0, dark: undefined, light: undefined };
}
