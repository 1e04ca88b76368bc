<script setup lang="ts">
import { ChevronDown, ChevronRight, CircleDashed, Eye, EyeOff } from '@lucide/vue';
import { computed, useTemplateRef, watch } from 'vue';
import { taskOf } from '#core/operations/operation';
import type { Item } from '#core/project/document';
import { canHide } from '#core/project/hiding';
import { isStep, pictureOf } from '#core/project/items';
import { useLibrary } from '../stores/library';
import { useStudio } from '../stores/studio';
import PictureThumbnail from './PictureThumbnail.vue';

const { item, spots, spotNumber, isHidden, selected } = defineProps<{
  item: Item;
  spots?: number;
  spotNumber?: number;
  isHidden?: boolean;
  /** It is listed under the picture that it came from. */
  nested: boolean;
  selected: boolean;
  renaming: boolean;
}>();
const emit = defineEmits<{ renamed: [] }>();
const studio = useStudio();
const library = useLibrary();
const row = useTemplateRef('row');
const field = useTemplateRef('field');

const picture = computed(() => pictureOf(item));
const isHideable = computed(() => isStep(item) && canHide(item));
/** A heal is known by its place, as the whole photo looks the same in each. */
const place = computed(() => (isStep(item) && !spots ? (item.hidden ?? item).result?.changed : undefined));
const isMissing = computed(() => studio.project?.missing.some((entry) => entry.item === item.id));
const warning = computed(() => {
  if (isMissing.value) return 'File missing';
  if (!isStep(item) || studio.jobOf(item.id)) return undefined;
  if (studio.project?.failures[item.id]) return 'Failed';
  return item.result && studio.stale.has(item.id) ? 'Out of date' : undefined;
});
const detail = computed(() => {
  if (isHidden) return 'Hidden';
  if (!picture.value) return studio.jobOf(item.id) ? 'Drawing…' : 'Not drawn yet';
  const touch = isStep(item) && taskOf(item.operation) === 'clone' ? 'stroke' : 'spot';
  if (spots) return `${spots} ${touch}${spots === 1 ? '' : 's'}`;
  if (spotNumber) return `${touch} ${spotNumber}`;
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
  <div
    :id="`item-${item.id}`"
    ref="row"
    class="row item"
    :class="{ nested, hidden: isHidden }"
    role="option"
    :aria-selected="selected"
    :data-tip="item.name"
  >
    <PictureThumbnail :key="String(isMissing)" :picture="picture" :around="place" :side="nested ? 32 : 44"
      ><CircleDashed
    /></PictureThumbnail>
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
    <!-- For the pointer alone: an option may hold no buttons, and the keys and the menu do the same. -->
    <span v-if="!renaming" class="switches" aria-hidden="true" @pointerdown.left.stop @dblclick.stop>
      <span
        v-if="isHideable"
        class="eye"
        data-testid="eye"
        :data-tip="isHidden ? 'Show' : 'Hide'"
        data-keys="H"
        @click="library.toggleHidden(item)"
      >
        <component :is="isHidden ? EyeOff : Eye" />
      </span>
      <span
        v-if="spotNumber || (spots ?? 0) > 1"
        data-testid="unfold"
        :data-tip="spots ? 'List them one by one' : 'List them as one'"
        :data-keys="spots ? '→' : '←'"
        @click="library.setUnfolded(item, !spotNumber)"
      >
        <component :is="spots ? ChevronRight : ChevronDown" />
      </span>
    </span>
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

.nested {
  margin-left: 12px;
  contain-intrinsic-height: 34px;
}

.hidden > :not(.switches) {
  color: var(--muted);
}

.hidden :deep(img) {
  opacity: 0.35;
}

.switches {
  display: grid;
  margin-left: -6px;
  color: var(--muted);
  cursor: pointer;
}

.switches > * {
  display: grid;
  padding: 0 2px;
}

.switches > :hover {
  color: var(--text);
}

.item:not(:hover, .hidden, [aria-selected='true']) .eye {
  opacity: 0;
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
