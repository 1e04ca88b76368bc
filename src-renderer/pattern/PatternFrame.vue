<script setup lang="ts">
import { ChevronDown, ChevronLeft } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import PictureViewport from '../canvas/PictureViewport.vue';
import { sceneOf } from '../canvas/scene';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';
import VariationButtons from '../variations/VariationButtons.vue';
import { useUses } from './uses';

/** What every pattern's editor has. The default slot replaces the picture, and `over` lies on it. */
const { step } = defineProps<{ step: Step }>();
const [selection, studio] = [useSelection(), useStudio()];
const uses = useUses(() => step);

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
      <DropdownMenu.Root :modal="false">
        <DropdownMenu.Trigger class="button quiet" :disabled="!step.result">Use as<ChevronDown /></DropdownMenu.Trigger>
        <DropdownMenu.Portal>
          <DropdownMenu.Content class="floating menu long" align="end">
            <DropdownMenu.Item
              v-for="({ label, run }, index) in uses"
              :key="index"
              class="menu-item"
              :disabled="!run"
              @select="run"
            >
              <span class="clip">{{ label }}</span>
            </DropdownMenu.Item>
          </DropdownMenu.Content>
        </DropdownMenu.Portal>
      </DropdownMenu.Root>
      <VariationButtons :step="step" />
    </template>
    <slot :scene="scene">
      <PictureViewport v-if="scene" v-slot="view" :scene="scene"
        ><slot name="over" v-bind="view" :sheet="scene.sheet"
      /></PictureViewport>
    </slot>
    <template #inspector><slot name="inspector" /></template>
  </WorkspaceFrame>
</template>
