<script setup lang="ts">
import { Brush, Eraser, Hand, Trash2 } from '@lucide/vue';
import { computed, onUnmounted } from 'vue';
import { MAX_BRUSH } from '#core/operations/automaton/cells';
import { clamp } from '../../canvas/camera';
import IconButton from '../../controls/IconButton.vue';
import NumberInput from '../../controls/NumberInput.vue';
import PanelSection from '../../controls/PanelSection.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { useShortcuts } from '../../shell/keys';
import type { Painting } from './painting';
import type { Player } from './player';

const { painting, player } = defineProps<{ painting: Painting; player: Player; states: number }>();
const { tool, state, width } = painting;

const TOOLS = [
  { value: 'hand', label: 'Move the picture', icon: Hand, keys: 'H' },
  { value: 'brush', label: 'Brush', icon: Brush, keys: 'B' },
  { value: 'eraser', label: 'Eraser', icon: Eraser, keys: 'E' },
] as const;

const chosen = computed({
  get: () => tool.value ?? 'hand',
  set: (value) => (tool.value = value === 'hand' ? undefined : value),
});
const resize = (cells = 1) => (width.value = clamp(cells, 1, MAX_BRUSH));

useShortcuts({
  ...Object.fromEntries(TOOLS.map(({ value, keys }) => [keys, () => (chosen.value = value)])),
  '[': () => resize(Math.floor(width.value / 1.3)),
  ']': () => resize(Math.ceil(width.value * 1.3)),
});
chosen.value = 'brush';
onUnmounted(() => (chosen.value = 'hand'));
</script>

<template>
  <PanelSection title="Paint cells">
    <template #actions>
      <IconButton
        :icon="Trash2"
        label="Clear the painting"
        :disabled="!player.stored.value.strokes"
        @click="player.commit({ strokes: undefined }, 'Clear the painting')"
      />
    </template>
    <div class="row">
      <SegmentedChoice v-model="chosen" label="Tool" :options="TOOLS" />
      <span class="grow name" data-tip="The brush's width, in cells" data-keys="[ ]">Width</span>
      <NumberInput label="Brush width" :value="width" :min="1" :max="MAX_BRUSH" integer @change="resize" />
    </div>
    <div v-if="states > 2" class="row">
      <span class="grow" data-tip="The state that the brush paints">State</span>
      <NumberInput
        label="Brush state"
        :value="Math.min(state, states - 1)"
        :min="1"
        :max="states - 1"
        integer
        @change="state = $event ?? 1"
      />
    </div>
  </PanelSection>
</template>

<style scoped>
.name {
  text-align: right;
}
</style>
