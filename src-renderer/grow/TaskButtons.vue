<script setup lang="ts">
import { Crop, Expand, Grid2x2, Layers, Scan, SlidersHorizontal, SunMedium } from '@lucide/vue';
import { TASKS } from '#core/operations/tasks';
import { taskOf } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import { inputIdsOf } from '#core/project/items';
import { useView } from '../canvas/view';
import { draftOf } from '../stores/drafts';
import { useEditing } from '../stores/editing';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';

const { step } = defineProps<{ step: Step }>();
const selection = useSelection();
const studio = useStudio();
const editing = useEditing();
const view = useView();

/** In the order in which they are used on a photo. */
const ICONS = {
  rectify: Scan,
  crop: Crop,
  even: SunMedium,
  adjust: SlidersHorizontal,
  tile: Grid2x2,
  grow: Expand,
  material: Layers,
};
/** These need no corners or size, so a click is enough. */
const DRAWN_AT_ONCE = ['even', 'adjust', 'tile', 'material'];
/** These are set with drag handles, which the repeated views do not show. */
const SET_WITH_HANDLES = ['rectify', 'crop'];

/** The tasks form a pipeline, so a stale preparation step is drawn before the next task takes its result. */
async function begin(task: string): Promise<void> {
  const from = step;
  if (SET_WITH_HANDLES.includes(task)) view.repeat = 'single';
  if (task === 'material' && view.map !== '3d') view.map = 'lit';
  if (taskOf(from.operation) === task) return;
  await studio.flush();
  const current = () => studio.item(from.id) as Step | undefined;
  const isPreparation = taskOf(from.operation) !== 'grow';
  if (current() && studio.stale.has(from.id) && (isPreparation || studio.jobOf(from.id))) {
    await editing.draw(from);
    if (studio.stale.has(from.id) || selection.id !== from.id) return;
  }
  const inputId = current()?.result ? from.id : inputIdsOf(from)[0];
  selection.begin(task, inputId);
  if (inputId && DRAWN_AT_ONCE.includes(task)) await editing.draw(draftOf(task, [inputId]));
}
</script>

<template>
  <div class="row tasks" role="group" aria-label="Task">
    <button
      v-for="(icon, task) in ICONS"
      :key="task"
      class="button quiet"
      :aria-pressed="taskOf(step.operation) === task"
      :data-tip="TASKS[task].summary"
      @click="begin(task)"
    >
      <component :is="icon" />{{ TASKS[task].title }}
    </button>
  </div>
</template>

<style scoped>
.tasks {
  flex-wrap: wrap;
  gap: 2px;
}

/* In a narrow window the words alone keep the toolbar on one line. */
@media (width < 1400px) {
  .tasks svg {
    display: none;
  }
}
</style>
