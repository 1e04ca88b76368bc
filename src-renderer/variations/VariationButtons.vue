<script setup lang="ts">
import { Columns2, LayoutGrid } from '@lucide/vue';
import { computed, watch } from 'vue';
import { operationsFor } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import { isSeeded } from '../inspector/seeds';
import { useShortcuts } from '../shell/keys';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { useVariations, type VariationKind } from './store';

const { step, disabled, seedless } = defineProps<{ step: Step; disabled?: boolean; seedless?: boolean }>();
const variations = useVariations();
const studio = useStudio();
const editing = useEditing();
const hasSeeds = computed(() => isSeeded(step) && !seedless);
const hasEngines = computed(() => operationsFor(taskOf(step.operation)).length > 1);

async function toggle(kind: VariationKind): Promise<void> {
  if (variations.kind === kind || disabled) return variations.show(undefined);
  await studio.enqueue(() => editing.commitDraft(step, { label: step.name }));
  variations.show(kind);
}

useShortcuts({ V: () => hasSeeds.value && toggle('seeds') });
watch(hasSeeds, (has) => !has && variations.kind === 'seeds' && variations.show(undefined));
</script>

<template>
  <div class="row buttons">
    <IconButton
      v-if="hasSeeds"
      :icon="LayoutGrid"
      label="Variations"
      keys="V"
      :disabled="disabled"
      :pressed="variations.kind === 'seeds'"
      @click="toggle('seeds')"
    />
    <IconButton
      v-if="hasEngines"
      :icon="Columns2"
      label="Compare engines"
      :disabled="disabled"
      :pressed="variations.kind === 'engines'"
      @click="toggle('engines')"
    />
  </div>
</template>

<style scoped>
.buttons {
  gap: 2px;
}
</style>
