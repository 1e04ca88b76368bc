<script setup lang="ts">
import icon from '../../assets/icon.svg';
import { useIntake } from '../stores/intake';
import { useProjects } from '../stores/projects';
import { useStudio } from '../stores/studio';
import RecentList from './RecentList.vue';

const studio = useStudio();
const projects = useProjects();
const intake = useIntake();
</script>

<template>
  <main class="welcome" data-panel>
    <div class="stack">
      <img :src="icon" alt="" width="88" height="88" />
      <h1>Mottle</h1>
      <p>Paint away what you don’t want. Mix textures in exact ratios. Grow a sample to any size.</p>
      <div class="row">
        <button class="button large primary" data-entry @click="intake.openFiles()">Open a picture…</button>
        <button class="button large" :disabled="studio.waiting > 0" @click="projects.openSample">
          Try the sample project
        </button>
        <button class="button large" :disabled="studio.waiting > 0" @click="projects.startPatterns">
          Make a pattern
        </button>
        <button class="button large" @click="projects.open()">Open a project…</button>
      </div>
      <p class="hint">
        You can also drop pictures here, or materials as folders or zips. New projects are saved in
        {{ studio.state?.projectsFolder }}.
      </p>
      <RecentList />
    </div>
  </main>
</template>

<style scoped>
.welcome {
  display: grid;
  flex: 1;
  place-items: center;
  padding: 24px;
  overflow: auto;
}

.stack {
  justify-items: center;
  gap: 12px;
  width: min(680px, 100%);
  text-align: center;
  overflow-wrap: anywhere;
}

h1 {
  font-size: 26px;
  font-weight: 650;
  letter-spacing: -0.02em;
}

.row {
  gap: 8px;
  margin-top: 10px;
}
</style>
