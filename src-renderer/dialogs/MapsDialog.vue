<script setup lang="ts">
import { computed, reactive } from 'vue';
import { PACKING_ROLES, MAP_ROLES } from '#core/image/packings';
import { UNUSED } from '#core/image/materials';
import type { ProjectInput } from '#core/project/document';
import { importedName, originalsOf, OWN_PICTURE } from '#core/project/originals';
import ModalDialog from '../controls/ModalDialog.vue';
import { api } from '../host/client';
import { thumbnailUrl } from '../host/thumbnails';
import { roleTitle } from '../library/roles';
import { useDialogs } from '../stores/dialogs';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';

const { input } = defineProps<{ input: ProjectInput }>();
const studio = useStudio();
const dialogs = useDialogs();
const notices = useNotices();

const files = reactive(originalsOf(input).map((original) => ({ ...original })));
const others = computed(() =>
  studio.document.inputs.filter((other) => originalsOf(other).some(({ file }) => !isListed(file))),
);
const isListed = (file: string) => files.some((listed) => listed.file === file);

const SINGLE_ROLES = MAP_ROLES.flatMap(
  (role) => ({ normal: [role, 'normal-dx'], roughness: [role, 'gloss'] })[role] ?? role,
);
const PACKED_ROLES = PACKING_ROLES.filter((role) => !SINGLE_ROLES.includes(role));

const problem = computed(() => {
  const used = files.map(({ role }) => role).filter((role) => role !== UNUSED && role !== OWN_PICTURE);
  const twice = used.find((role, i) => used.indexOf(role) !== i);
  if (twice) return `Two pictures are set to ${roleTitle(twice)}. Give one of them another role.`;
  return used.length === 0 ? 'Give at least one picture a role.' : undefined;
});

function add(select: HTMLSelectElement): void {
  const joining = others.value.filter(({ id }) => id === select.value).flatMap(originalsOf);
  for (const { file, role } of joining.filter(({ file }) => !isListed(file))) {
    const isFree = (wanted: string) => !files.some((listed) => listed.role === wanted);
    files.push({ file, role: [role, 'height', 'roughness', 'ao'].find(isFree) ?? UNUSED });
  }
  select.value = '';
}

async function submit(): Promise<void> {
  dialogs.close();
  const json = { item: input.id, files };
  const reply = await studio.enqueue(() => studio.send(api['import-roles'].$post({ json })));
  notices.tell(...reply.notices);
}
</script>

<template>
  <ModalDialog :title="`Maps of ${input.name}`" confirm="Apply" :disabled="!!problem" :width="560" @submit="submit">
    <div class="files">
      <label v-for="entry in files" :key="entry.file">
        <img :src="thumbnailUrl(entry.file, 80)" alt="" />
        <span>{{ importedName(entry.file) }}</span>
        <select v-model="entry.role" class="field" :aria-label="importedName(entry.file)">
          <option v-for="role in SINGLE_ROLES" :key="role" :value="role">
            {{ role === 'normal' ? 'Normal (OpenGL)' : roleTitle(role) }}
          </option>
          <option v-if="/^map\d/.test(entry.role)" :value="entry.role">Other data</option>
          <optgroup label="Packed, by channel">
            <option v-for="role in PACKED_ROLES" :key="role" :value="role">{{ roleTitle(role) }}</option>
          </optgroup>
          <optgroup label="Not a map">
            <option :value="UNUSED">Left out</option>
            <option :value="OWN_PICTURE">A picture of its own</option>
          </optgroup>
        </select>
      </label>
    </div>
    <select
      v-if="others.length > 0"
      class="field"
      aria-label="Add a picture"
      @change="add($event.target as HTMLSelectElement)"
    >
      <option value="">Add a picture from the library…</option>
      <option v-for="{ id, name } in others" :key="id" :value="id">{{ name }}</option>
    </select>
    <p v-if="problem" class="callout error" role="alert">{{ problem }}</p>
  </ModalDialog>
</template>

<style scoped>
.files {
  display: grid;
  gap: 6px;
  max-height: 56vh;
  padding: 2px;
  overflow: auto;
}

label {
  display: grid;
  grid-template-columns: 40px minmax(0, 1fr) 220px;
  align-items: center;
  gap: 10px;
  overflow-wrap: anywhere;
}

img {
  width: 40px;
  height: 40px;
  border-radius: 4px;
  object-fit: cover;
}
</style>
