<script setup lang="ts">
import { Pencil } from '@lucide/vue';
import { computed, ref } from 'vue';
import { treeDepthWithin } from '#core/generators/fractal/tree-depth';
import { MAX_TREE_DEPTH } from '#core/generators/fractal/limits';
import { MAX_RESULT_SIDE } from '#core/image/limits';
import type { Step } from '#core/project/document';
import PictureViewport from '../../canvas/PictureViewport.vue';
import StageHint from '../../canvas/StageHint.vue';
import PanelSection from '../../controls/PanelSection.vue';
import ParameterControl from '../../inspector/ParameterControl.vue';
import { parametersOfOperation } from '../../inspector/parameters';
import StepInspector from '../../inspector/StepInspector.vue';
import { useShortcuts } from '../../shell/keys';
import PatternFrame from '../PatternFrame.vue';
import { useFractal } from './fractal';
import RulesPanel from './RulesPanel.vue';
import ZoomGrid from './ZoomGrid.vue';
import ZoomTrail from './ZoomTrail.vue';

/** Subdivisions finer than a pixel are only averaged, so the slider allows just this many of them. */
const SUBPIXEL_LEVELS = 2;

const { step } = defineProps<{ step: Step }>();
const fractal = useFractal(() => step);
const { values, description } = fractal;
const editing = ref(false);
const base = computed(() => description.value?.base);

const maxTreeDepth = computed(() => {
  const { size, mirror } = values.value;
  if (!base.value) return MAX_TREE_DEPTH;
  const exact = treeDepthWithin(base.value, MAX_RESULT_SIDE / (mirror && !size ? 2 : 1));
  if (!size || description.value?.kind === 'l-system') return exact;
  return treeDepthWithin(base.value, Math.max(size.width, size.height)) + SUBPIXEL_LEVELS;
});

const depthParameter = computed(() => {
  const parameter = parametersOfOperation(step.operation).find(({ name }) => name === 'depth');
  return parameter && { ...parameter, max: Math.max(maxTreeDepth.value, values.value.depth ?? 0) };
});

useShortcuts({ Backspace: fractal.zoomOut, E: () => (editing.value = !editing.value) });
</script>

<template>
  <PatternFrame :step="step">
    <template #toolbar>
      <button
        class="button quiet"
        :aria-pressed="editing"
        data-tip="Edit the rules"
        data-keys="E"
        @click="editing = !editing"
      >
        <Pencil />Edit
      </button>
      <ZoomTrail v-if="base || values.zoom" :fractal="fractal" />
    </template>
    <template #default="{ scene }">
      <div class="split">
        <RulesPanel v-if="editing" :step="step" :fractal="fractal" />
        <div class="picture">
          <PictureViewport v-if="scene" v-slot="{ camera, repeat }" :scene="scene">
            <ZoomGrid
              v-if="base && repeat !== 'offset'"
              :camera="camera"
              :sheet="scene.sheet"
              :base="base"
              :mirror="values.mirror"
              @enter="fractal.zoomTo(values.zoom + $event)"
              @leave="fractal.zoomOut"
            />
          </PictureViewport>
          <StageHint v-if="scene && base && !values.zoom && !editing" class="advice">
            Click a square to zoom in. Right-click to come back out.
          </StageHint>
        </div>
      </div>
    </template>
    <template #inspector>
      <StepInspector :step="step" :omit="['text', 'depth']">
        <template #first>
          <PanelSection
            ><ParameterControl v-if="depthParameter" :step="step" :parameter="depthParameter"
          /></PanelSection>
        </template>
      </StepInspector>
    </template>
  </PatternFrame>
</template>

<style scoped>
.split {
  position: absolute;
  inset: 0;
  display: flex;
}

.picture {
  position: relative;
  flex: 1;
  min-width: 0;
}

.picture:not(:hover) .advice {
  display: none;
}
</style>
