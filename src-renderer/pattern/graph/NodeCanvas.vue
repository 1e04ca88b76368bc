<script setup lang="ts">
import '@vue-flow/core/dist/style.css';
import { Maximize, Network } from '@lucide/vue';
import { ConnectionMode, useVueFlow, VueFlow, type Edge } from '@vue-flow/core';
import { refThrottled } from '@vueuse/core';
import { computed, nextTick, watch } from 'vue';
import type { Point } from '#core/numeric/box';
import { connect, disconnect } from '#core/operations/graph/edits';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import type { Step } from '#core/project/document';
import IconButton from '../../controls/IconButton.vue';
import { thumbnailUrl } from '../../host/thumbnails';
import AddNodeMenu from './AddNodeMenu.vue';
import { PITCH } from './arrange';
import { titleOf, type GraphHandle } from './graph';
import NodeCard from './NodeCard.vue';
import NodeWire from './NodeWire.vue';
import { useThumbnails } from './thumbnails';

const { step, handle } = defineProps<{ step: Step; handle: GraphHandle }>();
const { graph, places, selected, nodeOf } = handle;
const { thumbnails, loading } = useThumbnails(() => step);
const resultFile = refThrottled(
  computed(() => step.result?.file),
  250,
);
const flow = useVueFlow();

// Vue Flow only displays the graph. Update it only when nodes or wires change, or a new result would end a drag.
watch(
  () => JSON.stringify([[...places.value], graph.value.nodes.map(({ title, inputs }) => [title, inputs])]),
  () => {
    const { nodes } = graph.value;
    const wires = nodes.flatMap((node) =>
      Object.entries(node.inputs).map(([port, source]): Edge => {
        const isFeedback = node.kind === 'delay' && port === 'input';
        return {
          id: `${source} ${node.id} ${port}`,
          source,
          target: node.id,
          sourceHandle: 'output',
          targetHandle: port,
          type: 'wire',
          ...(isFeedback && { class: 'feedback' }),
          ariaLabel: `Wire from ${titleOf(nodeOf(source)!)} to ${NODE_KINDS[node.kind].ports[port]} of ${titleOf(node)}`,
        };
      }),
    );
    const chosen = selected.value;
    flow.setNodes(
      nodes.map((node) => ({
        id: node.id,
        type: 'card',
        position: { ...places.value.get(node.id)! },
        ariaLabel: titleOf(node),
        selected: chosen.includes(node.id),
      })),
    );
    flow.setEdges(wires);
  },
  { immediate: true },
);

watch(
  () => flow.getSelectedNodes.value.map(({ id }) => id),
  (ids) => (selected.value = ids),
);

const fit = () => flow.fitView({ padding: 0.06, maxZoom: 1 });
const { off } = flow.onNodesInitialized(() => {
  off();
  void fit();
});

// The end of a drag, or a press of an arrow key.
flow.onNodesChange(async (changes) => {
  if (!changes.some((change) => change.type === 'position' && !change.dragging)) return;
  await nextTick();
  handle.move(new Map(flow.getNodes.value.map(({ id, position }) => [id, { ...position }])));
});

flow.onConnect(({ source, target, targetHandle }) => handle.wire(source, target, targetHandle!));

flow.onEdgeUpdate(({ edge, connection: { source, target, targetHandle } }) =>
  handle.rewire('Connect', (graph) =>
    connect(disconnect(graph, edge.target, edge.targetHandle!), source, target, targetHandle!),
  ),
);

function removeSelected(): void {
  const wires = flow.getSelectedEdges.value.map(({ target, targetHandle }) => ({ target, port: targetHandle! }));
  handle.remove(selected.value, wires);
}

/** Adds a node beside the selected one and wired to its output, or else in the middle of the view. */
async function add(kind: string): Promise<void> {
  const [source] = selected.value.filter((id) => (nodeOf(id)?.kind ?? 'result') !== 'result');
  const [port] = Object.keys(NODE_KINDS[kind].ports);
  const { width, height } = flow.dimensions.value;
  const middle = flow.project({ x: width / 2, y: height / 2 });
  const beside = places.value.get(source);
  const place = beside
    ? { x: beside.x + PITCH.x, y: beside.y }
    : { x: middle.x - PITCH.x / 2, y: middle.y - PITCH.y / 2 };
  handle.add({ kind, inputs: source && port ? { [port]: source } : {} }, place);
  await reveal(places.value.get(selected.value[0]) ?? place);
}

/** Brings a node's place into view. */
async function reveal({ x, y }: Point): Promise<void> {
  const { width, height } = flow.dimensions.value;
  const first = flow.project({ x: 0, y: 0 });
  const last = flow.project({ x: width, y: height });
  if (x >= first.x && y >= first.y && x + PITCH.x <= last.x && y + PITCH.y <= last.y) return;
  await flow.setCenter(x + PITCH.x / 2, y + PITCH.y / 2, { zoom: flow.viewport.value.zoom });
}

async function onFocus({ target }: FocusEvent): Promise<void> {
  const place = places.value.get((target as HTMLElement).dataset.id ?? '');
  if (place && (target as Element).matches(':focus-visible')) await reveal(place);
}

async function tidy(): Promise<void> {
  handle.tidy();
  await nextTick();
  await fit();
}

async function load(): Promise<void> {
  await handle.load();
  requestAnimationFrame(fit);
}
</script>

<template>
  <section class="nodes" aria-label="Nodes" :aria-busy="loading">
    <div class="row tools">
      <AddNodeMenu @add="add" />
      <IconButton :icon="Network" label="Tidy the nodes" @click="tidy" />
      <IconButton :icon="Maximize" label="Show all nodes" @click="fit" />
      <span class="hint clip grow">Drag from a dot to a dot to make a wire.</span>
      <button class="button quiet" @click="load">Load…</button>
      <button class="button quiet" @click="handle.save">Save…</button>
    </div>
    <div class="board" tabindex="-1" @keydown.delete.prevent="removeSelected" @focusin="onFocus">
      <VueFlow
        :delete-key-code="null"
        :min-zoom="0.2"
        :connection-mode="ConnectionMode.Strict"
        :connection-radius="28"
        :edges-focusable="false"
        edges-updatable="target"
      >
        <template #node-card="{ id }">
          <NodeCard v-if="nodeOf(id)" :node="nodeOf(id)!" :thumbnail="thumbnails.get(id)">
            <template v-if="nodeOf(id)?.kind === 'result' && resultFile" #default>
              <img :src="thumbnailUrl(resultFile, 264)" alt="" draggable="false" />
            </template>
          </NodeCard>
        </template>
        <template #edge-wire="{ sourceX, sourceY, targetX, targetY }">
          <NodeWire v-bind="{ sourceX, sourceY, targetX, targetY }" />
        </template>
      </VueFlow>
    </div>
  </section>
</template>

<style scoped>
.nodes {
  display: flex;
  flex-direction: column;
  height: 100%;
  background: var(--panel);
}

.tools {
  padding: 5px 8px;
  border-bottom: 1px solid var(--line);
}

.board {
  flex: 1;
  min-height: 0;
  outline: none;
  background: var(--field);
}

.board :deep(.vue-flow__node) {
  border-radius: 8px;
}

.board :deep(.vue-flow) {
  overflow: clip;
}

.board :deep(.vue-flow__node:focus-visible) {
  outline: 3px solid var(--text);
  outline-offset: 4px;
}

.board :deep(.vue-flow__node.selected) {
  box-shadow: 0 0 0 3px var(--accent);
}

.board :deep(:is(.vue-flow__edge-path, .vue-flow__connection-path)) {
  stroke: var(--muted);
  stroke-width: 2;
}

.board :deep(.feedback .vue-flow__edge-path) {
  stroke-dasharray: 6 5;
}

.board :deep(.vue-flow__edge:is(.selected, :hover) .vue-flow__edge-path) {
  stroke: var(--accent);
  stroke-width: 3;
}

.board :deep(:is(.vue-flow__selection, .vue-flow__nodesselection-rect)) {
  border: 1px dashed var(--accent);
}
</style>
