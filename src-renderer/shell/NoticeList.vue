<script setup lang="ts">
import { Info, TriangleAlert, X } from '@lucide/vue';
import { watch } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';

const notices = useNotices();
const studio = useStudio();

// An error from before a project was opened says nothing about it.
watch(
  () => studio.project?.path,
  () => notices.list.filter(({ isError }) => isError).forEach(({ id }) => notices.dismiss(id)),
  { flush: 'sync' },
);
</script>

<template>
  <div class="notices" aria-live="polite">
    <div
      v-for="{ id, text, isError } in notices.list"
      :key="id"
      class="row floating"
      :role="isError ? 'alert' : 'status'"
    >
      <TriangleAlert v-if="isError" class="danger" /><Info v-else />
      <p class="grow">{{ text }}</p>
      <IconButton :icon="X" label="Dismiss" @click="notices.dismiss(id)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  inset: auto 0 56px;
  z-index: 10;
  display: grid;
  justify-items: center;
  gap: 6px;
  pointer-events: none;
}

.floating {
  gap: 10px;
  max-width: 580px;
  padding: 6px 6px 6px 12px;
  overflow-wrap: anywhere;
  user-select: text;
  pointer-events: auto;
}

.danger {
  color: var(--danger);
}
</style>
