<script setup lang="ts">
import { Bandage, Brush, Eraser, Lasso, Puzzle, Sparkles, SquareDashed, Stamp } from '@lucide/vue';
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import BrushSize from '../canvas/BrushSize.vue';
import SegmentedChoice from '../controls/SegmentedChoice.vue';
import { useShortcuts } from '../shell/keys';
import { useStudio } from '../stores/studio';
import VariationButtons from '../variations/VariationButtons.vue';
import { useHeal } from './store';

const { step } = defineProps<{ step: Step; hasHole: boolean }>();
const heal = useHeal();
const studio = useStudio();

const TOOLS = [
  { value: 'brush', label: 'Brush', icon: Brush, keys: 'B' },
  { value: 'eraser', label: 'Eraser', icon: Eraser, keys: 'E' },
  { value: 'lasso', label: 'Lasso', icon: Lasso, keys: 'L' },
  { value: 'rectangle', label: 'Rectangle', icon: SquareDashed, keys: 'R' },
  { value: 'patch', label: 'Patch', icon: Puzzle, keys: 'T' },
  { value: 'clone.heal', label: 'Healing brush', icon: Bandage, keys: 'C' },
  { value: 'clone.stamp', label: 'Clone stamp', icon: Stamp, keys: 'S' },
] as const;

const looks = computed(
  () =>
    [
      { value: 'mask', label: 'Mask', tip: 'The photo, with the hole marked', keys: '\\' },
      { value: 'compare', label: 'Compare', tip: 'Before and after', disabled: !step.result },
      { value: 'result', label: 'Result', tip: 'Paint here to heal again', keys: '\\', disabled: !heal.hasOutcome },
      {
        value: 'sources',
        label: 'Sources',
        tip: 'Where each part came from',
        disabled: !step.result || Boolean(step.hidden) || studio.stale.has(step.id),
      },
    ] as const,
);

const toggleSpot = () => studio.changeSettings({ spotHeal: !studio.settings.spotHeal });

useShortcuts({
  ...Object.fromEntries(TOOLS.map(({ value, keys }) => [keys, () => (heal.tool = value)])),
  J: toggleSpot,
  '\\': () => (heal.look = heal.look === 'mask' ? 'result' : 'mask'),
});
</script>

<template>
  <SegmentedChoice v-model="heal.tool" label="Tool" :options="TOOLS" />
  <BrushSize />
  <button
    class="button quiet"
    :disabled="Boolean(heal.cloneTool) || heal.tool === 'patch'"
    :aria-pressed="studio.settings.spotHeal"
    data-tip="Heal each stroke as it ends"
    data-keys="J"
    @click="toggleSpot"
  >
    <Sparkles />Spot heal
  </button>
  <span class="grow" />
  <SegmentedChoice v-model="heal.look" label="Show" :options="looks" />
  <VariationButtons :step="step" :disabled="!hasHole && !step.result" />
</template>
