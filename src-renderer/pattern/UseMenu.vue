<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { computed } from 'vue';
import { findOperation } from '#core/operations/list';
import type { Item, Step } from '#core/project/document';
import { rootOf } from '#core/project/items';
import DropMenu from '../controls/DropMenu.vue';
import MenuItem from '../controls/MenuItem.vue';
import SubMenu from '../controls/SubMenu.vue';
import { useHeal } from '../heal/store';
import { useEditing } from '../stores/editing';
import { useLibrary } from '../stores/library';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';

/** The menu that uses a pattern as a sample, a texture, a guide or a mask. */
const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const selection = useSelection();
const editing = useEditing();
const library = useLibrary();
const heal = useHeal();

const takesGuide = (other: Step) =>
  'guide' in findOperation(other.operation).inputs && library.candidatesFor(other.id).some(({ id }) => id === step.id);
const mixes = computed(() => studio.document.steps.filter(takesGuide));
const photos = computed(() => library.candidatesFor(step.id).filter((item) => rootOf(studio.document, item)));

async function guide(mix: Step): Promise<void> {
  const { id } = step;
  selection.open(mix.id);
  await editing.changeStep(mix, { inputs: { guide: [id] } }, 'Guide');
}

async function mask(photo: Item): Promise<void> {
  const { id } = step;
  selection.begin('heal', photo.id);
  await heal.takeMask(id);
}
</script>

<template>
  <DropMenu align="end">
    <template #trigger>
      <button class="button quiet" :disabled="!step.result">Use as<ChevronDown /></button>
    </template>
    <MenuItem label="A sample to grow" @select="selection.begin('grow', step.id)" />
    <MenuItem label="A texture to mix" @select="selection.begin('mix', step.id)" />
    <MenuItem v-for="mix in mixes" :key="mix.id" :label="`The guide of “${mix.name}”`" @select="guide(mix)" />
    <MenuItem v-if="mixes.length === 0" label="A guide (make a mix first)" disabled />
    <SubMenu v-if="photos.length > 0" label="A mask on">
      <MenuItem v-for="photo in photos" :key="photo.id" :label="photo.name" @select="mask(photo)" />
    </SubMenu>
    <MenuItem v-else label="A mask (open a photo first)" disabled />
  </DropMenu>
</template>
