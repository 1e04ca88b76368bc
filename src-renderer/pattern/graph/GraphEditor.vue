<script setup lang="ts">
import { Workflow } from '@lucide/vue';
import { SplitterGroup, SplitterPanel, SplitterResizeHandle } from 'reka-ui';
import { computed, defineAsyncComponent, ref } from 'vue';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import type { Step } from '#core/project/document';
import { isDelay } from '#core/generators/signal/wires';
import PictureViewport from '../../canvas/PictureViewport.vue';
import PanelSection from '../../controls/PanelSection.vue';
import PictureSlots from '../../inspector/PictureSlots.vue';
import StepInspector from '../../inspector/StepInspector.vue';
import PatternFrame from '../PatternFrame.vue';
import { useGraph } from './graph';
import NodePanel from './NodePanel.vue';
import NodeSetting from './NodeSetting.vue';
import { settingsToShow } from './settings';

const NodeCanvas = defineAsyncComponent(() => import('./NodeCanvas.vue'));

const { step } = defineProps<{ step: Step }>();
const handle = useGraph(() => step);
const { graph, selected, nodeOf } = handle;
const editing = ref(false);

const node = computed(() => (editing.value && selected.value.length === 1 ? nodeOf(selected.value[0]) : undefined));
const sliders = computed(() =>
  graph.value.sliders.flatMap((slider) => {
    const node = nodeOf(slider.node)!;
    const setting = settingsToShow(node).find(({ name }) => name === slider.setting);
    return setting ? [{ slider, node, setting }] : [];
  }),
);
const omit = computed(() => ['graph', 'layout', ...(graph.value.nodes.some(isDelay) ? [] : ['steps'])]);
const seedless = computed(() => !graph.value.nodes.some(({ kind }) => NODE_KINDS[kind].random));
const takesPictures = computed(() => step.inputs.pictures || graph.value.nodes.some(({ kind }) => kind === 'picture'));
</script>

<template>
  <PatternFrame :step="step" :seedless="seedless">
    <template #toolbar>
      <button class="button quiet" :aria-pressed="editing" data-tip="Open the nodes" @click="editing = !editing">
        <Workflow />Edit
      </button>
    </template>
    <template v-if="editing" #default="{ scene }">
      <SplitterGroup direction="vertical">
        <SplitterPanel class="picture" :default-size="36" :min-size="12">
          <PictureViewport v-if="scene" :scene="scene" />
        </SplitterPanel>
        <SplitterResizeHandle class="divider" aria-label="Share the room between the picture and the nodes" />
        <SplitterPanel :min-size="25"><NodeCanvas :step="step" :handle="handle" /></SplitterPanel>
      </SplitterGroup>
    </template>
    <template #inspector>
      <StepInspector :step="step" :omit="omit" :seedless="seedless">
        <template #first>
          <NodePanel v-if="node" :key="node.id" :handle="handle" :node="node" />
          <PanelSection v-else-if="sliders.length > 0" title="Sliders">
            <NodeSetting
              v-for="one in sliders"
              :key="`${one.node.id} ${one.setting.name}`"
              v-bind="one"
              :handle="handle"
            />
          </PanelSection>
          <PanelSection v-if="takesPictures" title="Pictures">
            <PictureSlots :step="step" port="pictures" add="Add a picture" />
          </PanelSection>
        </template>
      </StepInspector>
    </template>
  </PatternFrame>
</template>

<style scoped>
.picture {
  position: relative;
}

.divider {
  flex: none;
  height: 4px;
  background: var(--line);
}

.divider:hover {
  background: var(--accent);
}
</style>
