import { formatSize } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import type { Work } from '../../runtime/work';
import { keyOf, prepareNode, type Circuit, type CircuitNode } from './circuit';
import { feedbackLoopOf, runFeedback } from './feedback';
import { withEvalContext } from './context';
import { isDelay, upstreamOf } from './wires';

/** Cells times nodes, which bounds the memory, and that times the steps for the nodes in loops. */
const MAX_VALUES = 2e9;
const MAX_UPDATES = 1e12;

/**
 * Gives the function that finds the value of each of the `wanted` nodes after the last step, one call at a time.
 * Values are remembered by all that they depend on, so after an edit only the nodes that it reaches are computed.
 */
export function evaluator(circuit: Circuit, wanted: string[], work: Work): (id: string) => Promise<Float32Array> {
  const { grid, steps } = circuit;
  const nodes = upstreamOf(circuit.nodes, wanted);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const loops = nodes
    .filter(isDelay)
    .map(({ id }) => ({ id, varying: feedbackLoopOf(nodes, id).varying }))
    .sort((a, b) => b.varying.length - a.varying.length);
  checkCost(circuit, nodes.length, new Set(loops.flatMap(({ varying }) => varying)).size);

  const known = new Map<string, Float32Array>();
  const unfinished = new Set(nodes);

  async function valueOf(id: string): Promise<Float32Array> {
    const node = byId.get(id)!;
    const value =
      known.get(id) ??
      (await (isDelay(node) ? heldBy(node) : work.memoize(keyOf(circuit, id, steps), () => compute(node))));
    known.set(id, value);
    unfinished.delete(node);
    // Large planes are let go as soon as nothing waits for them.
    const awaited = new Set([...unfinished].flatMap(({ inputs }) => Object.values(inputs)));
    for (const other of known.keys()) if (!awaited.has(other) && !isDelay(byId.get(other)!)) known.delete(other);
    return value;
  }

  /** The largest loop that it is part of gives the other delays their values in the same run. */
  async function heldBy(delay: CircuitNode): Promise<Float32Array> {
    const { id } = loops.find(({ varying }) => varying.includes(delay))!;
    const held = await runFeedback(circuit, id, valueOf, work);
    for (const [other, values] of held) known.set(other, values);
    return held.get(delay.id)!;
  }

  async function compute(node: CircuitNode): Promise<Float32Array> {
    const inputs = new Map<string, Float32Array>();
    for (const id of new Set(Object.values(node.inputs))) inputs.set(id, await valueOf(id));
    if (loops.length === 0) work.progress(1 - unfinished.size / nodes.length);
    return withEvalContext(grid, work.checkpoint, (context) => {
      const output = context.signal();
      prepareNode(
        context,
        node,
        output,
        new Map([...inputs].map(([id, values]) => [id, context.floats(values)])),
      )(steps);
      return context.keep(output);
    });
  }

  return valueOf;
}

function checkCost({ grid, steps }: Circuit, nodes: number, looping: number): void {
  const cells = grid.width * grid.height;
  if (cells * nodes > MAX_VALUES) {
    throw new InputError(
      `${nodes} nodes of ${formatSize(grid)} cells are over the limit of ${MAX_VALUES / 1e9} billion values. ` +
        'Lower the size, or raise the cell size.',
    );
  }
  if (cells * looping * steps > MAX_UPDATES) {
    throw new InputError(
      `${steps} steps of ${looping} nodes of ${formatSize(grid)} cells are over the limit of ` +
        `${MAX_UPDATES / 1e9} billion updates. Lower the steps or the size, or raise the cell size.`,
    );
  }
}
