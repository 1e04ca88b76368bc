<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { findOperation } from '#core/operations/list';
import type { Step } from '#core/project/document';
import PictureViewport from '../canvas/PictureViewport.vue';
import { sceneOf } from '../canvas/scene';
import StageHint from '../canvas/StageHint.vue';
import PanelSection from '../controls/PanelSection.vue';
import SegmentedChoice from '../controls/SegmentedChoice.vue';
import { parametersOfOperation } from '../inspector/parameters';
import PictureSlots from '../inspector/PictureSlots.vue';
import StepInspector from '../inspector/StepInspector.vue';
import { useShortcuts } from '../shell/keys';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useStudio } from '../stores/studio';
import VariationButtons from '../variations/VariationButtons.vue';
import CornerHandles from './CornerHandles.vue';
import { ENGINE_PANELS } from './engine-panels';
import MarkHandles from './marks/MarkHandles.vue';
import RegionHandles from './RegionHandles.vue';
import TaskButtons from './TaskButtons.vue';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const chosenLook = ref<'before' | 'result'>('result');

const ports = computed(() => Object.entries(findOperation(step.operation).inputs));
const port = computed(() => ports.value[0]);
const sampleId = computed(() => step.inputs[port.value[0]]?.at(0));
const sample = computed(() => studio.picture(sampleId.value));
const outcome = computed(() => studio.jobOf(step.id)?.preview ?? step.result);
const look = computed({
  get: () => (outcome.value ? chosenLook.value : 'before'),
  set: (value) => (chosenLook.value = value),
});
const looks = computed(
  () =>
    [
      { value: 'before', label: 'Before', tip: 'What goes in', keys: '\\', disabled: !sample.value },
      { value: 'result', label: 'Result', tip: 'What comes out', keys: '\\', disabled: !outcome.value },
    ] as const,
);
const scene = computed(() => {
  const picture = look.value === 'result' ? outcome.value : sample.value;
  // A result of the sample's size keeps the view, so that the two can be compared.
  return picture && sceneOf(picture, `${sampleId.value} ${picture.width}x${picture.height}`);
});
const handles = computed(() => {
  const shape = parametersOfOperation(step.operation).find(({ kind }) => kind === 'region' || kind === 'corners');
  return look.value === 'before' ? shape : undefined;
});
const panel = computed(() => ENGINE_PANELS[step.operation]);

watch(
  () => step.id,
  () => (chosenLook.value = 'result'),
);
useShortcuts({ '\\': () => (look.value = look.value === 'result' && sample.value ? 'before' : 'result') });
</script>

<template>
  <WorkspaceFrame>
    <template #toolbar>
      <TaskButtons :step="step" />
      <span class="grow" />
      <SegmentedChoice v-model="look" label="Show" :options="looks" />
      <VariationButtons :step="step" />
    </template>
    <PictureViewport v-if="scene" v-slot="{ camera, repeat }" :scene="scene">
      <component
        :is="handles.kind === 'region' ? RegionHandles : CornerHandles"
        v-if="handles && repeat === 'single'"
        :step="step"
        :name="handles.name"
        :size="scene.sheet"
        :camera="camera"
      />
      <StageHint v-else-if="handles">To drag the corners, choose Show once at the bottom right.</StageHint>
      <MarkHandles v-else-if="step.operation === 'material.relief'" :step="step" :size="scene.sheet" :camera="camera" />
    </PictureViewport>
    <template #inspector>
      <StepInspector :step="step" :omit="panel?.parameters">
        <template #first>
          <PanelSection :title="port[1].title"
            ><PictureSlots :step="step" :port="port[0]" add="Add a sample"
          /></PanelSection>
          <PanelSection v-for="[name, { title }] in ports.slice(1)" :key="name" :title="title"
            ><PictureSlots :step="step" :port="name" add="Choose a picture"
          /></PanelSection>
        </template>
        <template #last><component :is="panel.component" v-if="panel" :step="step" /></template>
      </StepInspector>
    </template>
  </WorkspaceFrame>
</template>
