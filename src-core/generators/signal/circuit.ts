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

/** Whether it gives another value at each step, even from the same inputs. */
export const isTimeVarying = (node: CircuitNode) => isDelay(node) || node.settings.fresh === true;

export function prepareNode(context: EvalContext, node: CircuitNode, output: Signal, signals: Map<string, Signal>) {
  const { kind, inputs, settings, seed = 0, picture } = node;
  const input = (port = 'input', otherwise = 0) => signals.get(inputs[port]) ?? context.constant(otherwise);
  return (units[kind as keyof typeof units] as Unit<unknown>)({ context, output, input, seed, picture }, settings);
}

const unnamed = new WeakMap<Picture, number>();
let unnamedCount = 0;

/** Names all that a node's value depends on, with the step if that matters. */
export function keyOf({ nodes, grid }: Circuit, id: string, step: number): string {
  const upstream = upstreamOf(nodes, [id]);
  const parts = upstream.map(({ picture, ...node }) => {
    if (picture && !picture.key && !unnamed.has(picture)) unnamed.set(picture, ++unnamedCount);
    return [node, picture && (picture.key ?? unnamed.get(picture))];
  });
  return `signal ${id} ${JSON.stringify([grid, upstream.some(isTimeVarying) && step, parts])}`;
}
