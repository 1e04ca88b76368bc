import { addressOf } from '../../runtime/wasm';
import type { Work } from '../../runtime/work';
import { keyOf, prepareNode, isTimeVarying, type Circuit, type CircuitNode } from './circuit';
import { withEvalContext, type Signal, type EvalContext } from './context';
import { isDelay, upstreamOf } from './wires';

/** What each delay holds, in the order of the loop's nodes. */
type State = Float32Array[];

/** Grids of up to this many cells memoize states along the way, so that a change of Steps resumes from one. */
const RESUMABLE_CELLS = 2 ** 20;

/** Splits what feeds a delay into the nodes that run at every step, in order, and the ids of their loop invariants. */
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
        before?.forEach((values, index) => loop.held[index].set(values));
        for (let step = start; step < end; step++) {
          work.progress(step / steps);
          loop.compute(step);
          loop.advance();
        }
        if (end === 0) loop.compute(0);
        return loop.held.map((signal) => context.copyOut(signal));
      });
    });

  const state = await stateAt(steps);
  return new Map(varying.filter(isDelay).map((delay, index) => [delay.id, state[index]]));
}

/** The last earlier step whose state is memoized: every 32nd at first, and later four in each doubling. */
function cachedStepBefore(step: number): number {
  const stride = Math.max(32, 2 ** (29 - Math.clz32(step - 1)));
  return step > 0 ? stride * Math.floor((step - 1) / stride) : 0;
}

/** Allocates the loop's buffers and prepares its units. `compute` runs a step, and `advance` latches the delays. */
function compileLoop(context: EvalContext, varying: CircuitNode[], given: Map<string, Float32Array>) {
  const copy = (to: Signal, from: Signal) => context.wasm.copy(addressOf(to), addressOf(from), context.bytes);
  const signals = new Map([...given].map(([id, values]) => [id, context.floats(values)]));
  const delays = varying.filter(isDelay);
  const signalOf = (id: string | undefined) => (id && signals.get(id)) || context.constant(0);
  const outlivesStep = (node: CircuitNode) => isDelay(node) || delays.some(({ inputs }) => inputs.input === node.id);
  const lastReader = ({ id }: CircuitNode) => varying.findLast(({ inputs }) => Object.values(inputs).includes(id));

  // A buffer is reused once its last reader has run, which keeps a step within the processor's cache.
  const free: Signal[] = [];
  const runs = varying.map((node) => {
    const output = (!isDelay(node) && free.pop()) || context.allocate();
    signals.set(node.id, output);
    free.push(
      ...varying.filter((done) => !outlivesStep(done) && lastReader(done) === node).map(({ id }) => signalOf(id)),
    );
    if (!isDelay(node)) return prepareNode(context, node, output, signals);
    const start = signalOf(node.inputs.start);
    return (step: number) => step === 0 && copy(output, start);
  });

  // All delays latch at once, so a value that passes from one delay to another goes through a temporary.
  const saves: [to: Signal, from: Signal][] = [];
  const latches: typeof saves = [];
  for (const { id, inputs } of delays) {
    const temporary = delays.some((other) => other.id === inputs.input) && context.allocate();
    if (temporary) saves.push([temporary, signalOf(inputs.input)]);
    latches.push([signalOf(id), temporary || signalOf(inputs.input)]);
  }
  const copies = [...saves, ...latches];
  return {
    held: delays.map(({ id }) => signalOf(id)),
    compute(step: number) {
      for (const run of runs) {
        context.checkpoint();
        run(step);
      }
    },
    advance() {
      for (const [to, from] of copies) copy(to, from);
    },
  };
}
