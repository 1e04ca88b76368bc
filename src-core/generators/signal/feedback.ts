import type { Work } from '../../runtime/work';
import { keyOf, prepareNode, isTimeVarying, type Circuit, type CircuitNode } from './circuit';
import { withEvalContext, type Signal, type EvalContext } from './context';
import { isDelay, upstreamOf } from './wires';

/** What each delay holds, in the order of the loop's nodes. */
type State = Float32Array[];

/** Up to so many cells, states along the way are remembered, so that another number of steps starts from one. */
const RESUMABLE_CELLS = 2 ** 20;

/** The nodes that run at every step to give a delay its value, in order, and the ids of still ones that feed them. */
export function feedbackLoopOf(nodes: CircuitNode[], id: string): { varying: CircuitNode[]; invariant: string[] } {
  const upstream = upstreamOf(nodes, [id]);
  const varying = upstream.filter((node) => upstreamOf(upstream, [node.id]).some(isTimeVarying));
  const feeds = new Set(varying.flatMap(({ inputs }) => Object.values(inputs)));
  return { varying, invariant: [...feeds].filter((feed) => !varying.some((node) => node.id === feed)) };
}

/** The values after the last step of a delay and of those that feed it, by id. */
export async function runFeedback(
  circuit: Circuit,
  id: string,
  valueOf: (id: string) => Promise<Float32Array>,
  work: Work,
): Promise<Map<string, Float32Array>> {
  const { grid, steps } = circuit;
  const { varying, invariant } = feedbackLoopOf(circuit.nodes, id);

  const stateAt = (end: number): Promise<State> =>
    work.memoize(`state of ${keyOf(circuit, id, end)}`, async () => {
      const start = grid.width * grid.height <= RESUMABLE_CELLS ? cachedStepBefore(end) : 0;
      const before = start > 0 ? await stateAt(start) : undefined;
      const given = new Map<string, Float32Array>();
      for (const feed of invariant) given.set(feed, await valueOf(feed));
      return withEvalContext(grid, work.checkpoint, (context) => {
        const loop = compileLoop(context, varying, given);
        if (before) before.forEach((values, index) => context.view(loop.held[index]).set(values));
        for (let step = start; step < end; step++) {
          work.progress(step / steps);
          loop.compute(step);
          loop.advance();
        }
        if (end === 0) loop.compute(0);
        return loop.held.map((signal) => context.keep(signal));
      });
    });

  const state = await stateAt(steps);
  return new Map(varying.filter(isDelay).map((delay, index) => [delay.id, state[index]]));
}

/** Every 32 steps at first, and later four times in each doubling. */
function cachedStepBefore(step: number): number {
  const stride = Math.max(32, 2 ** (29 - Math.clz32(step - 1)));
  return step > 0 ? stride * Math.floor((step - 1) / stride) : 0;
}

function compileLoop(context: EvalContext, varying: CircuitNode[], given: Map<string, Float32Array>) {
  const { wasm, bytes } = context;
  const signals = new Map([...given].map(([id, values]) => [id, context.floats(values)]));
  const delays = varying.filter(isDelay);
  const signalOf = (id: string | undefined) => (id && signals.get(id)) || context.constant(0);
  const outlivesStep = (node: CircuitNode) => isDelay(node) || delays.some(({ inputs }) => inputs.input === node.id);
  const lastReader = ({ id }: CircuitNode) => varying.findLast(({ inputs }) => Object.values(inputs).includes(id));

  // A plane is used again once its last reader has run, which keeps a step within the processor's cache.
  const free: Signal[] = [];
  const runs = varying.map((node) => {
    const output = (!isDelay(node) && free.pop()) || context.signal();
    signals.set(node.id, output);
    free.push(
      ...varying.filter((done) => !outlivesStep(done) && lastReader(done) === node).map(({ id }) => signalOf(id)),
    );
    if (!isDelay(node)) return prepareNode(context, node, output, signals);
    const start = signalOf(node.inputs.start);
    return (step: number) => step === 0 && wasm.copy(output, start, bytes);
  });

  // All delays take their inputs at once, so what one hands to another is put aside first.
  const [asides, takes]: [to: Signal, from: Signal][][] = [[], []];
  for (const { id, inputs } of delays) {
    const aside = delays.some((other) => other.id === inputs.input) && context.signal();
    if (aside) asides.push([aside, signalOf(inputs.input)]);
    takes.push([signalOf(id), aside || signalOf(inputs.input)]);
  }
  const copies = [...asides, ...takes];
  return {
    held: delays.map(({ id }) => signalOf(id)),
    compute(step: number) {
      for (const run of runs) {
        context.checkpoint();
        run(step);
      }
    },
    advance() {
      for (const [to, from] of copies) wasm.copy(to, from, bytes);
    },
  };
}
