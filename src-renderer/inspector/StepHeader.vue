<script setup lang="ts">
import { Check } from '@lucide/vue';
import { computed } from 'vue';
import { TASKS } from '#core/operations/tasks';
import { taskOf } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import { inputIdsOf, isStep } from '#core/project/items';
import { useShortcuts } from '../shell/keys';
import { useEditing } from '../stores/editing';
import { useLibrary } from '../stores/library';
import { useStudio } from '../stores/studio';

const { step, isReady } = defineProps<{
  step: Step;
  isReady?: () => Promise<boolean>;
  /** The workspace shows the notices elsewhere. */
  noticesApart?: boolean;
}>();
const studio = useStudio();
const editing = useEditing();
const library = useLibrary();

const isDraft = computed(() => !studio.item(step.id));
const isBusy = computed(() => studio.jobOf(step.id) !== undefined);
const isDrawn = computed(() => step.result !== undefined && !studio.stale.has(step.id));
const title = computed(() => {
  const input = isDraft.value ? studio.item(inputIdsOf(step)[0]) : undefined;
  // A step's name alone, such as Grow, would seem to name the button beside it.
  return input && isStep(input) ? `From ${input.name}` : (input ?? step).name;
});
const failure = computed(() => studio.project?.failures[step.id]);
const canDraw = computed(() => !isDrawn.value && !isBusy.value);

async function drawWhenReady(): Promise<void> {
  // A queued edit may be what makes the step ready to draw.
  await studio.flush();
  if (canDraw.value && (!isReady || (await isReady()))) await editing.draw(step);
}

useShortcuts({ Enter: drawWhenReady });
</script>

<template>
  <header class="row">
    <h1 class="clip grow">{{ title }}</h1>
    <button
      v-if="step.hidden"
      class="button"
      data-tip="This step is hidden, and changes nothing"
      @click="library.toggleHidden(step)"
    >
      Show
    </button>
    <span v-else-if="isDrawn || (isBusy && step.result)" class="row hint" data-testid="step-state">
      <template v-if="isBusy">Drawing…</template>
      <template v-else><Check />Up to date</template>
    </span>
    <button
      v-else
      class="button primary"
      data-testid="draw"
      :disabled="!canDraw"
      data-tip="Draw this step"
      data-keys="Enter"
      @click="drawWhenReady"
    >
      {{ step.result ? 'Redraw' : TASKS[taskOf(step.operation)].title }}
    </button>
  </header>
  <div v-if="failure || (!noticesApart && step.result?.notices.length)" class="stack messages">
    <p v-if="failure" class="callout error" role="alert">{{ failure }}</p>
    <template v-else
      ><p v-for="notice in step.result?.notices" :key="notice" class="callout" role="status">{{ notice }}</p></template
    >
  </div>
</template>

<style scoped>
header {
  position: sticky;
  top: 0;
  z-index: 1;
  height: 41px;
  padding: 0 14px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}

h1 {
  font-size: 13px;
  font-weight: 600;
}

.primary {
  min-width: 84px;
}

.messages {
  padding: 12px 14px 4px;
}
</style>
