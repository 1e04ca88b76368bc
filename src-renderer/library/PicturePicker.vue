<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import { pictureOf } from '#core/project/items';
import DropMenu from '../controls/DropMenu.vue';
import { pickPictures } from '../host/files';
import { useLibrary } from '../stores/library';
import PictureThumbnail from './PictureThumbnail.vue';

/** The slot is the button that opens the list. `step` is the one that the picture goes into. */
defineProps<{ step: string }>();
const emit = defineEmits<{ pick: [ids: string[]] }>();
const library = useLibrary();

async function fromFile(): Promise<void> {
  // Several, as a material is a set of files.
  const ids = await library.importFiles(await pickPictures({ multiple: true }));
  if (ids.length > 0) emit('pick', ids);
}
</script>

<template>
  <DropMenu class="picker">
    <template #trigger><slot /></template>
    <DropdownMenu.Item class="menu-item" @select="fromFile"><FolderOpen />From a file…</DropdownMenu.Item>
    <hr class="menu-rule" />
    <DropdownMenu.Item
      v-for="item in library.candidatesFor(step)"
      :key="item.id"
      class="menu-item"
      @select="emit('pick', [item.id])"
    >
      <PictureThumbnail :picture="pictureOf(item)" :side="32" /><span class="clip">{{ item.name }}</span>
    </DropdownMenu.Item>
  </DropMenu>
</template>

<style>
.menu.picker {
  width: 250px;
  max-height: min(420px, var(--reka-popper-available-height));
}

.picker .menu-item {
  justify-content: flex-start;
  gap: 10px;
  height: 38px;
  padding: 0 6px;
}
</style>
