import { InputError } from '../../runtime/errors';
import { faultOf, MAX_NODES, MAX_SLIDERS, type Graph, type GraphNode, type Slider } from './document';
import { settingsOf } from './kinds';

export function changeNode(graph: Graph, id: string, change: (node: GraphNode) => Partial<GraphNode>): Graph {
  return { ...graph, nodes: graph.nodes.map((node) => (node.id === id ? { ...node, ...change(node) } : node)) };
}

export function setSetting(graph: Graph, id: string, setting: string, value: unknown): Graph {
  return changeNode(graph, id, ({ settings }) => ({ settings: { ...settings, [setting]: value } }));
}

/** The new node is the last, with an id made from its kind. */
export function addNode(graph: Graph, { kind, ...like }: Pick<GraphNode, 'kind'> & Partial<GraphNode>): Graph {
  if (graph.nodes.length >= MAX_NODES)
    throw new InputError(`A graph has at most ${MAX_NODES} nodes. Delete one first.`);
  let id = kind;
  for (let count = 2; graph.nodes.some((node) => node.id === id); count++) id = `${kind}-${count}`;
  return { ...graph, nodes: [...graph.nodes, { inputs: {}, settings: settingsOf(kind).parse({}), ...like, id, kind }] };
}

/** Their wires and sliders go with them. The result stays. */
export function removeNodes({ nodes, sliders }: Graph, ids: string[]): Graph {
  const kept = nodes.filter(({ id, kind }) => kind === 'result' || !ids.includes(id));
  const stays = (id: string) => kept.some((node) => node.id === id);
  return {
    nodes: kept.map((node) => ({ ...node, inputs: wiresWhere(node, (_, source) => stays(source)) })),
    sliders: sliders.filter(({ node }) => stays(node)),
  };
}

/** Replaces the wire that the port had. A loop with no delay is refused. */
export function connect(graph: Graph, source: string, target: string, port: string): Graph {
  const wired = changeNode(graph, target, ({ inputs }) => ({ inputs: { ...inputs, [port]: source } }));
  const fault = faultOf(wired);
  if (fault) throw new InputError(fault);
  return wired;
}

export function disconnect(graph: Graph, target: string, port: string): Graph {
  return changeNode(graph, target, (node) => ({ inputs: wiresWhere(node, (other) => other !== port) }));
}

/** Shows the setting as a slider, or stops doing so. */
export function toggleSlider(graph: Graph, slider: Slider): Graph {
  const others = graph.sliders.filter(({ node, setting }) => node !== slider.node || setting !== slider.setting);
  if (others.length < graph.sliders.length) return { ...graph, sliders: others };
  if (others.length >= MAX_SLIDERS)
    throw new InputError(`A graph has at most ${MAX_SLIDERS} sliders. Unpin one first.`);
  return { ...graph, sliders: [...others, slider] };
}

function wiresWhere({ inputs }: GraphNode, keep: (port: string, source: string) => boolean): GraphNode['inputs'] {
  return Object.fromEntries(Object.entries(inputs).filter(([port, source]) => keep(port, source)));
}
