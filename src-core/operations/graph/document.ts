import { z } from 'zod';
import { findCycle } from '../../generators/signal/wires';
import { NODE_KINDS, settingsOf } from './kinds';

export const MAX_NODES = 100;
export const MAX_SLIDERS = 16;
export const MAX_TITLE = 60;

export const nodeIdSchema = z
  .string()
  .regex(/^[a-z][a-z\d-]{0,39}$/, 'An id is a small letter, and then up to 39 small letters, digits or hyphens.');

const title = z.string().min(1).max(MAX_TITLE);

function nodeOfKind([kind, { ports }]: [string, (typeof NODE_KINDS)[string]]) {
  const inputs = Object.keys(ports).map((port) => [port, nodeIdSchema.optional()]);
  return z.strictObject({
    id: nodeIdSchema,
    kind: z.literal(kind),
    title: title.optional(),
    inputs: z.strictObject(Object.fromEntries(inputs)).prefault({}),
    settings: settingsOf(kind).prefault({}),
  });
}

export interface GraphNode {
  /** Wires name it, and its random numbers depend on it. */
  id: string;
  kind: string;
  title?: string;
  inputs: Record<string, string>;
  settings: Record<string, unknown>;
}

/** A setting that shows without opening the graph. */
export interface Slider {
  node: string;
  setting: string;
  title: string;
  range?: [number, number];
  /** What Reset goes back to. */
  usual?: unknown;
}

export interface Graph {
  nodes: GraphNode[];
  sliders: Slider[];
}

export const graphSchema = z.lazy(() => {
  const [first, ...others] = Object.entries(NODE_KINDS).map(nodeOfKind);
  const slider = z.strictObject({
    node: nodeIdSchema,
    setting: z.string(),
    title,
    range: z.tuple([z.number(), z.number()]).optional(),
    usual: z.unknown().optional(),
  });
  const shape = z.strictObject({
    nodes: z
      .array(z.discriminatedUnion('kind', [first, ...others], `The kinds are ${Object.keys(NODE_KINDS).join(', ')}.`))
      .max(MAX_NODES, `A graph has at most ${MAX_NODES} nodes.`),
    sliders: z.array(slider).max(MAX_SLIDERS, `A graph has at most ${MAX_SLIDERS} sliders.`).default([]),
  }) as z.ZodType<Graph>;
  return shape.superRefine((graph, context) => {
    const fault = context.issues.length === 0 && faultOf(graph);
    if (fault) context.addIssue(fault);
  });
});

/** The first error in the references between its nodes, wires and sliders, if there is one. */
export function faultOf({ nodes, sliders }: Graph): string | undefined {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const twin = nodes.find((node) => byId.get(node.id) !== node);
  if (twin) return `Two nodes have the id "${twin.id}". Give each its own.`;
  const results = nodes.filter(({ kind }) => kind === 'result').length;
  if (results !== 1) return `A graph needs one node of the kind "result", not ${results}.`;
  for (const { id, inputs } of nodes) {
    for (const source of Object.values(inputs)) {
      if (!byId.has(source)) return `The node "${id}" is wired to "${source}", and no node has that id.`;
      if (byId.get(source)?.kind === 'result') return `The node "${id}" is wired to the result, which has no output.`;
    }
  }
  const cycle = findCycle(nodes);
  if (cycle) return `The loop ${cycle.join(' → ')} has no delay. Lead it through the Next input of a Delay node.`;
  return sliders.map((slider) => faultOfSlider(slider, byId.get(slider.node))).find(Boolean);
}

function faultOfSlider({ title, node: id, setting, range, usual }: Slider, node?: GraphNode): string | undefined {
  if (!node || !Object.hasOwn(node.settings, setting)) {
    return `The slider "${title}" is for ${id}.${setting}, and there is no such setting.`;
  }
  const takes = (value: unknown) => settingsOf(node.kind).safeParse({ [setting]: value }).success;
  const fits = takes(usual) && (!range || (range.every(takes) && range[0] < range[1]));
  return fits ? undefined : `The slider "${title}" has a range or a usual value that ${id}.${setting} does not take.`;
}

export function resultOf({ nodes }: Graph): GraphNode {
  return nodes.find(({ kind }) => kind === 'result')!;
}
