<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { droppedFiles } from '../host/dropped';
import { useDialogs } from '../stores/dialogs';
import { useIntake } from '../stores/intake';

const intake = useIntake();
const dialogs = useDialogs();
const hovering = ref(false);

async function receive(event: Event, data: DataTransfer | null): Promise<void> {
  if (!data?.files.length) return;
  event.preventDefault();
  if (!dialogs.current) await intake.openFiles(await droppedFiles(data));
}

useEventListener('dragover', (event) => {
  // Prevent the default for every drag, or the browser would navigate to whatever is dropped.
  event.preventDefault();
  hovering.value = event.dataTransfer?.types.includes('Files') === true && !dialogs.current;
});
useEventListener('dragleave', ({ relatedTarget }) => relatedTarget === null && (hovering.value = false));
useEventListener('drop', (event) => {
  event.preventDefault();
  hovering.value = false;
  return receive(event, event.dataTransfer);
});
useEventListener('paste', (event) => receive(event, event.clipboardData));
</script>

<template>
  <div v-if="hovering" class="target"><span class="floating">Drop to open</span></div>
</template>

<style scoped>
.target {
  position: fixed;
  inset: 0;
  z-index: 15;
  display: grid;
  place-items: center;
  border: 3px solid var(--accent);
  background: rgb(0 0 0 / 0.35);
  pointer-events: none;
}

span {
  padding: 12px 22px;
  font-size: 15px;
}
</style>
