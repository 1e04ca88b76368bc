<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { computed } from 'vue';
import type { Size } from '#core/numeric/box';
import { MAX_RESULT_SIDE } from '#core/image/limits';
import DropMenu from '../controls/DropMenu.vue';
import IconButton from '../controls/IconButton.vue';
import MenuItem from '../controls/MenuItem.vue';
import NumberInput from '../controls/NumberInput.vue';

const { value, defaultSize } = defineProps<{
  value: Size | undefined;
  /** The result's size while `value` is unset, if that is known. */
  defaultSize: Size | undefined;
}>();
const emit = defineEmits<{ change: [size: Size | undefined] }>();

const SQUARES = [256, 512, 1024, 2048, 4096, 8192];
const size = computed(
  () =>
    value ??
    (defaultSize && {
      width: Math.min(defaultSize.width, MAX_RESULT_SIDE),
      height: Math.min(defaultSize.height, MAX_RESULT_SIDE),
    }),
);

function change(side: keyof Size, length: number | undefined): void {
  emit('change', length === undefined ? undefined : { width: length, height: length, ...size.value, [side]: length });
}
</script>

<template>
  <div class="row size">
    <NumberInput
      label="Result width"
      placeholder="Auto"
      :value="size?.width"
      :min="1"
      :max="MAX_RESULT_SIDE"
      integer
      @change="change('width', $event)"
    />
    <span class="hint">×</span>
    <NumberInput
      label="Result height"
      placeholder="Auto"
      :value="size?.height"
      :min="1"
      :max="MAX_RESULT_SIDE"
      integer
      @change="change('height', $event)"
    />
    <DropMenu align="end">
      <template #trigger><IconButton :icon="ChevronDown" label="Common sizes" /></template>
      <MenuItem
        v-for="side in SQUARES"
        :key="side"
        :label="`${side} × ${side}`"
        @select="emit('change', { width: side, height: side })"
      />
    </DropMenu>
  </div>
</template>

<style scoped>
.size {
  flex: none;
  gap: 3px;
  width: 156px;
}
</style>
