<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { useProjects } from '../stores/projects';
import { useStudio } from '../stores/studio';

const [studio, projects] = [useStudio(), useProjects()];
</script>

<template>
  <div v-if="!studio.connected" class="row trouble" role="alert">
    <TriangleAlert />Mottle has stopped. Start it again, and open the address that it gives.
  </div>
  <div v-else-if="studio.project?.save.status === 'failed'" class="row trouble" role="alert">
    <TriangleAlert />
    <span class="grow"><b>Not saved.</b> {{ studio.project.save.message }} Your work is still here.</span>
    <button class="button" @click="projects.save">Try again</button>
    <button class="button primary" @click="projects.saveAs">Save elsewhere…</button>
  </div>
</template>

<style scoped>
.trouble {
  gap: 10px;
  padding: 8px 12px;
  border-bottom: 1px solid var(--line);
  background: var(--danger-wash);
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
