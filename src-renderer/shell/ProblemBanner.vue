<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { useEventListener } from '@vueuse/core';
import { computed } from 'vue';
import { isStep } from '#core/project/items';
import type { MissingFile } from '#main/projects/missing';
import { api } from '../host/client';
import { pickPictures, uploadOf } from '../host/files';
import { useProjects } from '../stores/projects';
import { useStudio } from '../stores/studio';

const studio = useStudio();
const projects = useProjects();

const missing = computed(() => {
  const all = (studio.project?.missing ?? []).flatMap((entry) => {
    const item = studio.item(entry.item);
    return item ? [{ entry, name: item.name, isInput: !isStep(item) }] : [];
  });
  const first = all.find(({ isInput }) => isInput) ?? all.at(0);
  return first && { ...first, count: new Set(all.map(({ entry }) => entry.file)).size };
});

async function relink(query: MissingFile): Promise<void> {
  const files = await pickPictures({ multiple: false });
  if (files.length === 0) return;
  await studio.enqueue(async () => studio.send(api['import-relink'].$post({ query }, { init: await uploadOf(files) })));
}

const forgetMissing = () => studio.enqueue(() => studio.send(api.project['forget-missing'].$post()));

// The folder may have been changed while another window had the focus.
useEventListener('focus', () => studio.project && studio.connected && studio.send(api.project.refresh.$post()));
</script>

<template>
  <div v-if="!studio.connected" class="row trouble" role="alert">
    <TriangleAlert />Mottle has stopped. Start it again, and open the address that it gives.
  </div>
  <div v-else-if="studio.project?.gone" class="row trouble" role="alert" data-panel>
    <TriangleAlert />
    <span class="grow">
      <b>The project’s folder was moved or deleted.</b> Edits are kept here until you find it, or put it back at
      {{ studio.project.path }}.
    </span>
    <button class="button" @click="projects.saveAs">Save elsewhere…</button>
    <button class="button primary" @click="projects.locateMoved">Find it…</button>
  </div>
  <div v-else-if="studio.project?.save.status === 'failed'" class="row trouble" role="alert" data-panel>
    <TriangleAlert />
    <span class="grow"><b>Not saved.</b> {{ studio.project.save.message }} Your edits are still here.</span>
    <button class="button" @click="projects.save">Try again</button>
    <button class="button primary" @click="projects.saveAs">Save elsewhere…</button>
  </div>
  <div v-else-if="studio.project?.readOnly" class="row trouble" role="alert" data-panel>
    <TriangleAlert />
    <span class="grow"><b>Read-only.</b> Edits cannot be saved in {{ studio.project.path }}.</span>
    <button class="button primary" @click="projects.saveAs">Save elsewhere…</button>
  </div>
  <div v-else-if="missing" class="row trouble" role="alert" data-panel>
    <TriangleAlert />
    <span class="grow">
      <b>“{{ missing.name }}” has lost a file.</b> {{ missing.entry.file }} is not in the project’s folder.
      <template v-if="missing.count > 1">
        {{ missing.count }} files are missing in all. Copy them back from an older folder of this project, or import the
        originals again.
      </template>
    </span>
    <button v-if="missing.isInput" class="button primary" @click="relink(missing.entry)">Relink…</button>
    <button
      v-else
      class="button primary"
      data-tip="Lost results can then be redrawn, and lost masks painted again"
      @click="forgetMissing"
    >
      Go on without it
    </button>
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
