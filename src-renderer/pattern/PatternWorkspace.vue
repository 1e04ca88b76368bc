<script setup lang="ts">
import { computed } from 'vue';
import { taskOf } from '#core/operations/operation';
import { provideResetValues } from '../inspector/reset-values';
import { useSelection } from '../stores/selection';
import { EDITORS } from './editors';
import PresetGallery from './PresetGallery.vue';
import { presetValuesOf } from './presets';

const selection = useSelection();

provideResetValues(computed(() => selection.step && presetValuesOf(selection.step)));
</script>

<template>
  <component
    :is="EDITORS[taskOf(selection.step.operation)]"
    v-if="selection.step"
    :key="selection.step.id"
    :step="selection.step"
  />
  <PresetGallery v-else />
</template>
