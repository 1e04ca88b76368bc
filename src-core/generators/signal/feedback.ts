import type { Work } from '../../runtime/work';
import { keyOf, prepareNode, ticks, type Circuit, type CircuitNode } from './circuit';
import { withRig, type Plane, type Rig } from './rig';
import { isDelay, upstreamOf } from './wires';

/** What each delay holds, in the order of the loop's nodes. */
type State = Float32Array[];

/** Up to so many cells, states along the way are remembered, so that another number of steps starts from one. */
const RESUMABLE_CELLS = 2 ** 20;

/** The nodes that run at every step to give a delay its value, in order, and the ids of still ones that feed them. */
export function loopOf(nodes: CircuitNode[], id: string): { moving: CircuitNode[]; still: string[] } {
  const upstream = upstreamOf(nodes, [id]);
  const moving = upstream.filter((node) => upstreamOf(upstream, [node.id]).some(ticks));
  const feeds = new Set(moving.flatMap(({ inputs }) => Object.values(inputs)));
  return { moving, still: [...feeds].filter((feed) => !moving.some((node) => node.id === feed)) };
}

/** The values after the last step of a delay and of those that feed it, by id. */
export async function runFeedback(
  circuit: Circuit,
  id: string,
  valueOf: (id: string) => Promise<Float32Array>,
  work: Work,
): Promise<Map<string, Float32Array>> {
  const { grid, steps } = circuit;
  const { moving, still } = loopOf(circuit.nodes, id);

  const stateAt = (end: number): Promise<State> =>
    work.memoize(`state of ${keyOf(circuit, id, end)}`, async () => {
      const start = grid.width * grid.height <= RESUMABLE_CELLS ? restingPlaceBefore(end) : 0;
      const before = start > 0 ? await stateAt(start) : undefined;
      const given = new Map<string, Float32Array>();
      for (const feed of still) given.set(feed, await valueOf(feed));
      return withRig(grid, work.checkpoint, (rig) => {
        const loop = assemble(rig, moving, given);
        if (before) before.forEach((values, index) => rig.view(loop.held[index]).set(values));
        for (let step = start; step < end; step++) {
          work.progress(step / steps);
          loop.compute(step);
          loop.advance();
        }
        if (end === 0) loop.compute(0);
        return loop.held.map((plane) => rig.keep(plane));
      });
    });

  const state = await stateAt(steps);
  return new Map(moving.filter(isDelay).map((delay, index) => [delay.id, state[index]]));
}

/** Every 32 steps at first, and later four times in each doubling. */
function restingPlaceBefore(step: number): number {
  const stride = Math.max(32, 2 ** (29 - Math.clz32(step - 1)));
  return step > 0 ? stride * Math.floor((step - 1) / stride) : 0;
}

function assemble(rig: Rig, moving: CircuitNode[], given: Map<string, Float32Array>) {
  const { loops, bytes } = rig;
  const planes = new Map([...given].map(([id, values]) => [id, rig.floats(values)]));
  const delays = moving.filter(isDelay);
  const planeOf = (id: string | undefined) => (id && planes.get(id)) || rig.constant(0);
  const outlivesStep = (node: CircuitNode) => isDelay(node) || delays.some(({ inputs }) => inputs.input === node.id);
  const lastReader = ({ id }: CircuitNode) => moving.findLast(({ inputs }) => Object.values(inputs).includes(id));

  // A plane is used again once its last reader has run, which keeps a step within the processor's cache.
  const free: Plane[] = [];
  const runs = moving.map((node) => {
    const output = (!isDelay(node) && free.pop()) || rig.plane();
    planes.set(node.id, output);
    free.push(
      ...moving.filter((done) => !outlivesStep(done) && lastReader(done) === node).map(({ id }) => planeOf(id)),
    );
    if (!isDelay(node)) return prepareNode(rig, node, output, planes);
    const start = planeOf(node.inputs.start);
    return (step: number) => step === 0 && loops.copy(output, start, bytes);
  });

  // All delays take their inputs at once, so what one hands to another is put aside first.
  const [asides, takes]: [to: Plane, from: Plane][][] = [[], []];
  for (const { id, inputs } of delays) {
    const aside = delays.some((other) => other.id === inputs.input) && rig.plane();
    if (aside) asides.push([aside, planeOf(inputs.input)]);
    takes.push([planeOf(id), aside || planeOf(inputs.input)]);
  }
  const copies = [...asides, ...takes];
  return {
    held: delays.map(({ id }) => planeOf(id)),
    compute(step: number) {
      for (const run of runs) {
        rig.checkpoint();
        run(step);
      }
    },
    advance() {
      for (const [to, from] of copies) loops.copy(to, from, bytes);
    },
  };
}
