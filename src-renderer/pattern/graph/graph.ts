import { computed, ref } from 'vue';
import type { Point } from '#core/numeric/box';
import type { Graph, GraphNode } from '#core/operations/graph/document';
import { addNode, connect, disconnect, removeNodes } from '#core/operations/graph/edits';
import { readGraphFile, writeGraphFile } from '#core/operations/graph/file';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import { graphParameters, type GraphParameters } from '#core/operations/graph/parameters';
import type { Step } from '#core/project/document';
import { InputError } from '#core/runtime/errors';
import { downloadContent, pickText } from '../../host/files';
import { useEditing } from '../../stores/editing';
import { useNotices } from '../../stores/notices';
import { arrange, PITCH } from './arrange';

export type GraphHandle = ReturnType<typeof useGraph>;

export const titleOf = ({ title, kind }: GraphNode) => title ?? NODE_KINDS[kind].title;

/** A step's graph, and the edits of it. Each is one undo step. */
export function useGraph(step: () => Step) {
  const editing = useEditing();
  const notices = useNotices();
  const parameters = computed(() => graphParameters.parse(editing.parametersOf(step())));
  const graph = computed(() => parameters.value.graph);
  const selected = ref<string[]>([]);
  const nodeOf = (id: string | undefined) => graph.value.nodes.find((node) => node.id === id);

  const places = computed(() => {
    const all = arrange(graph.value.nodes);
    for (const { node, x, y } of parameters.value.layout) if (all.has(node)) all.set(node, { x, y });
    return all;
  });

  /** One move of a drag, which `done` ends. A change that is refused leaves the graph as it was, and says why. */
  function slide(label: string, change: (graph: Graph) => Partial<GraphParameters>): void {
    try {
      editing.setParameters(step(), change(graph.value), label).catch(notices.fail);
    } catch (error) {
      notices.fail(error instanceof InputError ? error.message : error);
    }
  }

  function edit(...request: Parameters<typeof slide>): void {
    slide(...request);
    editing.endGesture();
  }

  /** Stores every node's position, or a new wire would change the automatic layout while the user edits. */
  function withLayout(graph: Graph, moved = new Map<string, Point>()): Partial<GraphParameters> {
    const layout = graph.nodes.map(({ id }) => {
      const { x, y } = moved.get(id) ?? places.value.get(id)!;
      return { node: id, x: Math.round(x), y: Math.round(y) };
    });
    return { graph, layout };
  }

  const rewire = (label: string, change: (graph: Graph) => Graph) => edit(label, (graph) => withLayout(change(graph)));

  function add(like: Parameters<typeof addNode>[1], { x, y }: Point): void {
    const overlaps = (other: Point) => Math.abs(other.x - x) < 0.8 * PITCH.x && Math.abs(other.y - y) < 0.8 * PITCH.y;
    while ([...places.value.values()].some(overlaps)) y += PITCH.y / 4;
    edit('Add node', (before) => {
      const graph = addNode(before, like);
      const { id } = graph.nodes[graph.nodes.length - 1];
      selected.value = [id];
      return withLayout(graph, new Map([[id, { x, y }]]));
    });
  }

  function move(to: Map<string, Point>): void {
    const isUnmoved = ([id, { x, y }]: [string, Point]) =>
      places.value.get(id)?.x === x && places.value.get(id)?.y === y;
    if (![...to].every(isUnmoved)) edit('Move node', (graph) => withLayout(graph, to));
  }

  function wire(source: string | undefined, target: string, port: string): void {
    if (source) rewire('Connect', (graph) => connect(graph, source, target, port));
    else rewire('Disconnect', (graph) => disconnect(graph, target, port));
  }

  function remove(ids: string[], wires: { target: string; port: string }[] = []): void {
    const cut = (graph: Graph) => wires.reduce((rest, { target, port }) => disconnect(rest, target, port), graph);
    const isRemovable = (id: string) => (nodeOf(id)?.kind ?? 'result') !== 'result';
    if (wires.length > 0 || ids.some(isRemovable)) rewire('Delete', (graph) => removeNodes(cut(graph), ids));
  }

  async function load(): Promise<void> {
    const file = await pickText(['json'], readGraphFile);
    if (!file) return;
    const unset = { size: null, steps: null };
    await editing.changeStep(step(), { parameters: { ...unset, ...file.parameters }, seed: file.seed }, 'Load graph');
  }

  function save(): void {
    downloadContent(writeGraphFile({ parameters: parameters.value, seed: step().seed }), `${step().name}.json`);
  }

  const tidy = () => edit('Tidy', () => ({ layout: [] }));
  const done = editing.endGesture;
  return { graph, places, selected, nodeOf, slide, done, edit, rewire, add, move, wire, remove, tidy, load, save };
}
