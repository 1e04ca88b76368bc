<script setup lang="ts">
import { taskOf } from '#core/operations/operation';
import { useSelection } from '../stores/selection';
import { EDITORS } from './editors';
import PresetGallery from './PresetGallery.vue';

const selection = useSelection();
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
