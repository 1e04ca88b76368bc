<script setup lang="ts">
import { ChevronLeft } from '@lucide/vue';
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import PictureViewport from '../canvas/PictureViewport.vue';
import { sceneOf } from '../canvas/scene';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';
import VariationButtons from '../variations/VariationButtons.vue';
import UseMenu from './UseMenu.vue';

/** The layout of every pattern editor. The default slot replaces the viewport, and `over` lies on top of it. */
const { step } = defineProps<{ step: Step; seedless?: boolean }>();
const selection = useSelection();
const studio = useStudio();

const scene = computed(() => {
  const picture = step.result ?? studio.jobOf(step.id)?.preview;
  return picture && sceneOf(picture, step.id);
});
</script>

<template>
  <WorkspaceFrame>
    <template #toolbar>
      <button class="button quiet" @click="selection.open(undefined)"><ChevronLeft />Gallery</button>
      <slot name="toolbar" />
      <span class="grow" />
      <UseMenu :step="step" />
      <VariationButtons :step="step" :seedless="seedless" />
    </template>
    <slot :scene="scene">
      <PictureViewport v-if="scene" v-slot="view" :scene="scene"
        ><slot name="over" v-bind="view" :sheet="scene.sheet"
      /></PictureViewport>
    </slot>
    <template #inspector><slot name="inspector" /></template>
  </WorkspaceFrame>
</template>
