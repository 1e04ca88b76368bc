<script setup lang="ts">
import { Folder, FolderSearch, X } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useProjects } from '../stores/projects';
import { useRecent } from './recent';

const SHOWN = 6;
const recent = useRecent();
const projects = useProjects();
</script>

<template>
  <section v-if="recent.list.length > 0" aria-labelledby="recent">
    <h2 id="recent" class="heading">Recent projects</h2>
    <div v-for="{ path, name, isGone } in recent.list.slice(0, SHOWN)" :key="path" class="row">
      <button class="button quiet grow entry" :class="{ gone: isGone }" :data-tip="path" @click="recent.open(path)">
        <component :is="isGone ? FolderSearch : Folder" /><span class="clip name">{{ name }}</span>
        <span class="clip hint grow">{{ isGone ? 'Moved or deleted. Find it…' : path }}</span>
      </button>
      <IconButton v-if="isGone" :icon="X" :label="`Take ${name} off the list`" @click="projects.forgetRecent(path)" />
    </div>
  </section>
</template>

<style scoped>
section {
  width: 100%;
  margin-top: 18px;
  text-align: left;
}

h2 {
  margin: 0 11px 6px;
}

.entry {
  gap: 10px;
  height: 32px;
}

.gone {
  color: var(--muted);
}

.name {
  flex: none;
  max-width: 50%;
}

.hint {
  text-align: right;
}
</style>
