<script setup lang="ts">
import { Crop, Expand, Grid2x2, Scan, SunMedium } from '@lucide/vue';
import { TASKS } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import { useSelection } from '../stores/selection';

/** `on` is the picture that another task would start from. */
defineProps<{ step: Step; on: string | undefined }>();
const selection = useSelection();

/** In the order in which they are used on a photo. */
const ICONS = { rectify: Scan, crop: Crop, even: SunMedium, tile: Grid2x2, grow: Expand };
</script>

<template>
  <div class="row tasks" role="group" aria-label="Task">
    <button
      v-for="(icon, task) in ICONS"
      :key="task"
      class="button quiet"
      :aria-pressed="taskOf(step.operation) === task"
      :data-tip="TASKS[task]?.summary"
      @click="taskOf(step.operation) === task || selection.begin(task, on)"
    >
      <component :is="icon" />{{ TASKS[task]?.title }}
    </button>
  </div>
</template>

<style scoped>
.tasks {
  gap: 2px;
}
</style>
