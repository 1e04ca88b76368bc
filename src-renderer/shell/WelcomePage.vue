<script setup lang="ts">
import { Folder } from '@lucide/vue';
import icon from '../../assets/icon.svg';
import { baseName } from '../host/files';
import { useIntake } from '../stores/intake';
import { useProjects } from '../stores/projects';
import { useStudio } from '../stores/studio';

const [studio, projects, intake] = [useStudio(), useProjects(), useIntake()];
</script>

<template>
  <main class="welcome">
    <div class="stack">
      <img :src="icon" alt="" width="88" height="88" />
      <h1>Mottle</h1>
      <p>Paint away what you don’t want. Mix textures in exact ratios. Grow a sample to any size.</p>
      <div class="row">
        <button class="button large primary" @click="intake.take()">Open a picture…</button>
        <button class="button large" :disabled="studio.waiting > 0" @click="projects.openSample">
          Try the sample project
        </button>
        <button class="button large" :disabled="studio.waiting > 0" @click="projects.startPatterns">
          Make a pattern
        </button>
        <button class="button large" @click="projects.open()">Open a project…</button>
      </div>
      <p class="hint">
        You can also drop or paste pictures here. New projects are saved in {{ studio.state?.projectsFolder }}.
      </p>
      <section v-if="studio.settings.recent.length > 0" aria-labelledby="recent">
        <h2 id="recent" class="heading">Recent projects</h2>
        <button
          v-for="path in studio.settings.recent.slice(0, 6)"
          :key="path"
          class="button quiet"
          @click="projects.open(path)"
        >
          <Folder /><span class="clip name">{{ baseName(path) }}</span
          ><span class="clip hint grow">{{ path }}</span>
        </button>
      </section>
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

section {
  width: 100%;
  margin-top: 18px;
  text-align: left;
}

h2 {
  margin: 0 11px 6px;
}

section .button {
  gap: 10px;
  width: 100%;
  height: 32px;
}

.name {
  flex: none;
  max-width: 50%;
}

section .hint {
  text-align: right;
}
</style>
