import type { Picture } from '../../image/picture';
import type { SignalGrid } from './grid';
import type { Signal, EvalContext, Unit } from './context';
import * as units from './units';
import { isDelay, upstreamOf, type Wired } from './wires';

export interface CircuitNode extends Wired {
  settings: Record<string, unknown>;
  /** Its own seed, if it is random. */
  seed?: number;
  picture?: Picture;
}

/** A checked graph, ready to run. Delays hold their start at step 0, and values are read at step `steps`. */
export interface Circuit {
  nodes: CircuitNode[];
  grid: SignalGrid;
  steps: number;
}

/** Whether its value can change from step to step even when its inputs do not. */
export const isTimeVarying = (node: CircuitNode) => isDelay(node) || node.settings.fresh === true;

/** Wires up the node's unit, and returns the function that computes it. `signals` holds its inputs, by node id. */
export function prepareNode(context: EvalContext, node: CircuitNode, output: Signal, signals: Map<string, Signal>) {
  const { kind, inputs, settings, seed = 0, picture } = node;
  const input = (port = 'input', otherwise = 0) => signals.get(inputs[port]) ?? context.constant(otherwise);
  return (units[kind as keyof typeof units] as Unit<unknown>)({ context, output, input, seed, picture }, settings);
}

/** Serial numbers that stand in for the content keys of pictures that have none. */
const unnamed = new WeakMap<Picture, number>();
let unnamedCount = 0;

/**
 * The memo key of a node's value. It covers the node, all that feeds it, and the step if any of that varies in time.
 */
export function keyOf({ nodes, grid }: Circuit, id: string, step: number): string {
  const upstream = upstreamOf(nodes, [id]);
  const parts = upstream.map(({ picture, ...node }) => {
    if (picture && !picture.key && !unnamed.has(picture)) unnamed.set(picture, ++unnamedCount);
    return [node, picture && (picture.key ?? unnamed.get(picture))];
  });
  return `signal ${id} ${JSON.stringify([grid, upstream.some(isTimeVarying) && step, parts])}`;
}
