<script setup lang="ts">
import { Copy, Pin, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { MAX_TITLE, type GraphNode } from '#core/operations/graph/document';
import { changeNode, toggleSlider } from '#core/operations/graph/edits';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import IconButton from '../../controls/IconButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { titleOf, type GraphHandle } from './graph';
import NodeSetting from './NodeSetting.vue';
import { settingsToShow, type Setting } from './settings';

const { handle, node } = defineProps<{ handle: GraphHandle; node: GraphNode }>();
const { graph, places } = handle;
const kind = computed(() => NODE_KINDS[node.kind]);

/** Nodes with the same title are told apart by their ids. */
const sources = computed(() => {
  const all = graph.value.nodes.filter(({ kind }) => kind !== 'result');
  const hasDuplicateTitle = (one: GraphNode) => all.some((other) => other !== one && titleOf(other) === titleOf(one));
  return all.map((one) => ({
    id: one.id,
    label: hasDuplicateTitle(one) ? `${titleOf(one)} (${one.id})` : titleOf(one),
  }));
});

const isPinned = ({ name }: Setting) => graph.value.sliders.some((it) => it.node === node.id && it.setting === name);

function pin({ name, title }: Setting): void {
  const isTaken = graph.value.sliders.some((slider) => slider.title === title);
  const label = (isTaken || node.title ? `${titleOf(node)}: ${title.toLowerCase()}` : title).slice(0, MAX_TITLE);
  const slider = { node: node.id, setting: name, title: label, usual: node.settings[name] };
  handle.edit('Pin', (graph) => ({ graph: toggleSlider(graph, slider) }));
}

function rename({ target }: Event): void {
  const title = (target as HTMLInputElement).value.trim() || undefined;
  handle.edit('Rename node', (graph) => ({ graph: changeNode(graph, node.id, () => ({ title })) }));
}

function wire(port: string, { target }: Event): void {
  const list = target as HTMLSelectElement;
  handle.wire(list.value, node.id, port);
  // The wire may have been refused.
  list.value = handle.nodeOf(node.id)?.inputs[port] ?? '';
}
</script>

<template>
  <PanelSection :title="kind.title" data-testid="node-panel">
    <template v-if="node.kind !== 'result'" #actions>
      <IconButton :icon="Copy" label="Duplicate the node" @click="handle.add(node, places.get(node.id)!)" />
      <IconButton :icon="Trash2" label="Delete the node" keys="Delete" @click="handle.remove([node.id])" />
    </template>
    <p class="hint" :data-tip="kind.term && `In the literature: ${kind.term}.`">{{ kind.description }}</p>
    <NodeSetting
      v-for="setting in settingsToShow(node)"
      :key="setting.name"
      :handle="handle"
      :node="node"
      :setting="setting"
    >
      <IconButton
        class="pin"
        :icon="Pin"
        :label="`Pin ${setting.title} to the sliders`"
        :pressed="isPinned(setting)"
        @click="pin(setting)"
      />
    </NodeSetting>
    <label v-for="(title, port) in kind.ports" :key="port" class="row">
      <span class="grow">{{ title }} from</span>
      <select
        class="field clip"
        :aria-label="`${title} from`"
        :value="node.inputs[port] ?? ''"
        @change="wire(port, $event)"
      >
        <option value="">No wire</option>
        <option v-for="{ id, label } in sources" :key="id" :value="id">{{ label }}</option>
      </select>
    </label>
    <label class="row">
      <span class="grow" :data-tip="`Its id is ${node.id}.`">Node name</span>
      <input
        class="field"
        :maxlength="MAX_TITLE"
        :placeholder="kind.title"
        :value.attr="node.title"
        :key="node.title"
        @change="rename"
      />
    </label>
  </PanelSection>
</template>

<style scoped>
label .field {
  width: 156px;
}

.pin {
  width: 22px;
  height: 22px;
  margin-left: -4px;
  color: var(--muted);
}

.pin :deep(svg) {
  width: 13px;
  height: 13px;
}
</style>
