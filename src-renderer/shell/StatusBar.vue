<script setup lang="ts">
import { useTimeoutFn } from '@vueuse/core';
import { computed, ref, watch } from 'vue';
import { formatFigure } from '#core/operations/figures';
import ViewControls from '../canvas/ViewControls.vue';
import { useView } from '../canvas/view';
import { api } from '../host/client';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';
import { useShortcuts } from './keys';

/** A shorter job shows no progress bar, which would only flicker. */
const PROGRESS_DELAY_MS = 150;

const studio = useStudio();
const selection = useSelection();
const view = useView();
const picture = computed(() => studio.picture(selection.id));
const figures = computed(() => selection.step?.result?.figures ?? []);
const job = computed(() => studio.jobs.at(0));
const isSlow = ref(false);
const { start, stop } = useTimeoutFn(() => (isSlow.value = true), PROGRESS_DELAY_MS, { immediate: false });

watch(
  () => job.value !== undefined,
  (busy) => {
    isSlow.value = false;
    (busy ? start : stop)();
  },
  { immediate: true },
);

const cancel = () => job.value && api.cancel.$post();
useShortcuts({ Escape: cancel });
</script>

<template>
  <footer class="row bar" data-panel data-testid="status" :aria-busy="job !== undefined || studio.waiting > 0">
    <div v-if="job && isSlow" class="row grow">
      <progress :value="job.progress" :aria-label="job.title" />
      <button class="button" data-tip="Stop" data-keys="Esc" @click="cancel">Cancel</button>
      <span class="clip hint">{{ job.title }}…</span>
    </div>
    <dl v-else-if="picture" class="row grow" tabindex="0" aria-label="Figures">
      <div>
        <dt>Size</dt>
        <dd>{{ picture.width }} × {{ picture.height }}</dd>
      </div>
      <div v-for="figure in figures" :key="figure.id" :data-testid="`figure-${figure.id}`">
        <dt>{{ figure.title }}</dt>
        <dd>{{ formatFigure(figure) }}</dd>
      </div>
    </dl>
    <div v-else class="grow" />
    <ViewControls v-if="view.camera" />
  </footer>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 10px;
  height: 40px;
  padding: 0 8px 0 14px;
  border-top: 1px solid var(--line);
}

dl {
  gap: 20px;
  overflow-x: auto;
  scrollbar-width: none;
  font-size: 12px;
  line-height: 1.25;
  white-space: nowrap;
  font-variant-numeric: tabular-nums;
  user-select: text;
}

dt {
  font-size: 11px;
  color: var(--muted);
}

progress {
  appearance: none;
  width: 200px;
  height: 6px;
  margin-right: 6px;
  overflow: hidden;
  border: none;
  border-radius: 3px;
  background: var(--edge);
}

progress::-webkit-progress-bar {
  background: none;
}

progress::-webkit-progress-value {
  background: var(--accent);
}

progress::-moz-progress-bar {
  background: var(--accent);
}
</style>
