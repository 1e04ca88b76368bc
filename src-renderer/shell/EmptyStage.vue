<script setup lang="ts">
import { ImagePlus } from '@lucide/vue';
import { useIntake } from '../stores/intake';
import { useStudio } from '../stores/studio';

defineProps<{ title: string }>();
const intake = useIntake();
const studio = useStudio();
</script>

<template>
  <div v-if="studio.jobs.length === 0" class="empty">
    <ImagePlus />
    <h1>{{ title }}</h1>
    <p><slot /></p>
    <button class="button large primary" data-entry @click="intake.openFiles()">Open a picture…</button>
    <slot name="more" />
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 10px;
  height: 100%;
  text-align: center;
}

.empty svg {
  width: 44px;
  height: 44px;
  stroke-width: 1.1;
}

h1 {
  font-size: 17px;
  font-weight: 600;
}

p {
  max-width: 380px;
  margin-bottom: 6px;
}
</style>
