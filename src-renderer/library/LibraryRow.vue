<script setup lang="ts">
import { CircleDashed } from '@lucide/vue';
import { computed, useTemplateRef, watch } from 'vue';
import type { Item } from '#core/project/document';
import { isStep, pictureOf } from '#core/project/items';
import { useLibrary } from '../stores/library';
import { useStudio } from '../stores/studio';
import PictureThumbnail from './PictureThumbnail.vue';

const { item, spots, selected } = defineProps<{ item: Item; spots?: number; selected: boolean; renaming: boolean }>();
const emit = defineEmits<{ renamed: [] }>();
const studio = useStudio();
const library = useLibrary();
const row = useTemplateRef('row');
const field = useTemplateRef('field');

const picture = computed(() => pictureOf(item));
const isMissing = computed(() => studio.project?.missing.some((entry) => entry.item === item.id));
const warning = computed(() => {
  if (isMissing.value) return 'File missing';
  if (!isStep(item) || studio.jobOf(item.id)) return undefined;
  if (studio.project?.failures[item.id]) return 'Failed';
  return item.result && studio.stale.has(item.id) ? 'Out of date' : undefined;
});
const detail = computed(() => {
  if (!picture.value) return studio.jobOf(item.id) ? 'Drawing…' : 'Not drawn yet';
  if (spots) return spots === 1 ? '1 spot' : `${spots} spots`;
  const { width, height, maps } = picture.value;
  return maps ? `Material, ${Object.keys(maps).length + 1} maps` : `${width} × ${height}`;
});

watch(field, (input) => input?.select());
watch([() => selected, row], () => selected && row.value?.scrollIntoView({ block: 'nearest' }));

async function finish(keep: boolean): Promise<void> {
  const input = field.value;
  if (!input) return;
  // Removing the field fires blur, which calls this again. It then finds the old name, and changes nothing.
  if (!keep) input.value = item.name;
  const typed = input.value;
  input.value = item.name;
  emit('renamed');
  await library.rename(item, typed);
}
</script>

<template>
  <div :id="`item-${item.id}`" ref="row" class="row item" role="option" :aria-selected="selected" :data-tip="item.name">
    <PictureThumbnail :key="String(isMissing)" :picture="picture" :side="44"><CircleDashed /></PictureThumbnail>
    <input
      v-if="renaming"
      ref="field"
      class="field"
      aria-label="Name"
      maxlength="255"
      :defaultValue.prop="item.name"
      @keydown.stop
      @keydown.enter="finish(true)"
      @keydown.esc="finish(false)"
      @blur="finish(true)"
    />
    <div v-else class="grow">
      <div class="clip">{{ item.name }}</div>
      <div class="clip hint" :class="{ warning }">{{ warning ?? detail }}</div>
    </div>
  </div>
</template>

<style scoped>
.item {
  gap: 8px;
  padding: 4px;
  border-radius: var(--radius);
  content-visibility: auto;
  contain-intrinsic-height: 44px;
}

.item:hover {
  background: var(--hover);
}

.item[aria-selected='true'] {
  background: var(--accent-wash);
}

.hint {
  font-size: 11.5px;
}

.warning {
  color: var(--danger);
}
</style>
