// Signal graphs, after Yaroslavsky (2007): a dataflow graph whose wires each carry one float for every cell.
//
// Evaluation is on demand, from the wanted node back to its sources, and each node's value is memoized. A node is
// computed by the unit of its kind (units/), mostly in WebAssembly. Every cycle passes through a delay node, and the
// nodes that vary in time run together, step by step (feedback.ts). paint.ts turns the last signal into a picture.
import { formatSize } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import type { Work } from '../../runtime/work';
import { keyOf, prepareNode, type Circuit, type CircuitNode } from './circuit';
import { feedbackLoopOf, runFeedback } from './feedback';
import { withEvalContext } from './context';
import { isDelay, upstreamOf } from './wires';

/** Limits on cells × nodes, which bounds the memory, and on cells × nodes in loops × steps, which bounds the time. */
const MAX_VALUES = 2e9;
const MAX_UPDATES = 1e12;

/**
 * Returns a function that gives the value of any `wanted` node after the last step. Await each call before the next.
 * Values are memoized by all that they depend on, so an edit recomputes only the nodes downstream of it.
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
      (await (isDelay(node) ? valueOfDelay(node) : work.memoize(keyOf(circuit, id, steps), () => compute(node))));
    known.set(id, value);
    unfinished.delete(node);
    // Signals are large, so each is dropped as soon as no unfinished node reads it.
    const awaited = new Set([...unfinished].flatMap(({ inputs }) => Object.values(inputs)));
    for (const other of known.keys()) if (!awaited.has(other) && !isDelay(byId.get(other)!)) known.delete(other);
    return value;
  }

  /** Runs the largest feedback loop that holds this delay, which also gives the values of the loop's other delays. */
  async function valueOfDelay(delay: CircuitNode): Promise<Float32Array> {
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
      const output = context.allocate();
      const signals = new Map([...inputs].map(([id, values]) => [id, context.floats(values)]));
      const run = prepareNode(context, node, output, signals);
      run(steps);
      return context.copyOut(output);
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
