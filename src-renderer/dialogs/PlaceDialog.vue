<script setup lang="ts">
import { ArrowUp, Folder, FolderHeart, House } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { messageOf } from '#core/runtime/errors';
import type { FolderListing } from '#main/api/browse';
import IconButton from '../controls/IconButton.vue';
import ModalDialog from '../controls/ModalDialog.vue';
import { api, json } from '../host/client';
import { useDialogs, type PlaceRequest } from '../stores/dialogs';
import { useStudio } from '../stores/studio';

const { request } = defineProps<{ request: PlaceRequest }>();
const dialogs = useDialogs();
const listing = shallowRef<FolderListing>();
const typedPath = ref('');
const name = ref(request.name ?? '');
const problem = ref<string>();
const isOpening = request.name === undefined;

const validationError = computed(() => {
  if (isOpening || !listing.value) return undefined;
  if (/[/\\]/.test(name.value)) return 'A name cannot hold a slash. Choose the folder above.';
  if (listing.value.isProject) return 'This folder is a project. Choose a place outside it.';
  const taken = listing.value.folders.some((folder) => folder.isProject && folder.name === name.value);
  return taken ? 'There is a project of that name here. Choose another.' : undefined;
});
const isReady = computed(() =>
  isOpening ? listing.value?.isProject : listing.value && name.value && !validationError.value,
);

async function navigate(path: string): Promise<void> {
  try {
    listing.value = await json(api.folder.$get({ query: { path } }));
    typedPath.value = listing.value.path;
    problem.value = undefined;
  } catch (error) {
    problem.value = messageOf(error);
  }
}

async function goToTyped(): Promise<void> {
  if (typedPath.value && typedPath.value !== listing.value?.path) await navigate(typedPath.value);
}

async function submit(): Promise<void> {
  await goToTyped();
  if (!listing.value || problem.value || !isReady.value) return;
  const { path, separator } = listing.value;
  dialogs.close(isOpening ? path : `${path}${separator}${name.value}`);
}

void navigate(useStudio().state?.projectsFolder ?? '');
</script>

<template>
  <ModalDialog :title="request.title" :confirm="request.confirm" :disabled="!isReady" :width="560" @submit="submit">
    <div class="row">
      <IconButton
        :icon="ArrowUp"
        label="Up one folder"
        :disabled="!listing?.parent"
        @click="navigate(listing?.parent ?? '')"
      />
      <IconButton :icon="House" label="Home folder" :disabled="!listing" @click="navigate(listing?.home ?? '')" />
      <input
        v-model.trim="typedPath"
        class="field"
        aria-label="Folder"
        spellcheck="false"
        :autofocus="isOpening"
        @keydown.enter.prevent="isOpening ? submit() : goToTyped()"
        @blur="goToTyped"
      />
    </div>
    <ul class="folders">
      <li v-for="folder in listing?.folders" :key="folder.path">
        <button
          type="button"
          class="button quiet"
          @click="isOpening && folder.isProject ? dialogs.close(folder.path) : navigate(folder.path)"
        >
          <FolderHeart v-if="folder.isProject" class="project" /><Folder v-else />
          <span class="clip grow">{{ folder.name }}</span>
          <span v-if="folder.isProject" class="hint">Project</span>
        </button>
      </li>
      <li v-if="listing?.folders.length === 0" class="hint none">
        {{
          listing.exists ? 'No folders here.' : isOpening ? 'There is no such folder.' : 'This folder will be created.'
        }}
      </li>
    </ul>
    <label v-if="!isOpening" class="row"
      >Name <input v-model.trim="name" class="field" autofocus @focus="($event.target as HTMLInputElement).select()"
    /></label>
    <p v-if="problem ?? validationError" class="callout error" role="alert">{{ problem ?? validationError }}</p>
  </ModalDialog>
</template>

<style scoped>
.folders {
  height: 260px;
  padding: 4px;
  overflow-y: auto;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--field);
}

.folders .button {
  gap: 8px;
  width: 100%;
  text-align: left;
}

.project {
  color: var(--accent);
}

.none {
  padding: 8px 10px;
}

label {
  gap: 12px;
}
</style>
