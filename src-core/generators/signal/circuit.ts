import type { Picture } from '../../image/picture';
import type { Grid } from './grid';
import type { Plane, Rig, Unit } from './rig';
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
  grid: Grid;
  steps: number;
}

/** Whether it gives another value at each step, even from the same inputs. */
export const ticks = (node: CircuitNode) => isDelay(node) || node.settings.fresh === true;

export function prepareNode(rig: Rig, node: CircuitNode, output: Plane, planes: Map<string, Plane>) {
  const { kind, inputs, settings, seed = 0, picture } = node;
  const input = (port = 'input', otherwise = 0) => planes.get(inputs[port]) ?? rig.constant(otherwise);
  return (units[kind as keyof typeof units] as Unit<unknown>)({ rig, output, input, seed, picture }, settings);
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
  return `signal ${id} ${JSON.stringify([grid, upstream.some(ticks) && step, parts])}`;
}
