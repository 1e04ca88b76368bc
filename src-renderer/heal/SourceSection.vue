<script setup lang="ts">
import { Brush, FolderOpen, X } from '@lucide/vue';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import PanelSection from '../controls/PanelSection.vue';
import PictureSlots from '../inspector/PictureSlots.vue';
import { useHeal } from './store';

defineProps<{ step: Step }>();
const heal = useHeal();
</script>

<template>
  <PanelSection title="Copy from">
    <div class="row">
      <button
        class="button grow"
        :aria-pressed="heal.port === 'sampleMask'"
        data-tip="Paint where the fill may copy from. Without it, anywhere will do."
        @click="heal.port = heal.port === 'mask' ? 'sampleMask' : 'mask'"
      >
        <Brush />Paint an area
      </button>
      <IconButton :icon="FolderOpen" label="Load the area from a mask" @click="heal.loadMask('sampleMask')" />
      <IconButton
        v-if="step.masks.sampleMask"
        :icon="X"
        label="Clear the area"
        @click="heal.changeMask('sampleMask', { kind: 'clear' }, 'Clear area')"
      />
    </div>
    <PictureSlots :step="step" port="source" add="Another picture" />
  </PanelSection>
</template>
