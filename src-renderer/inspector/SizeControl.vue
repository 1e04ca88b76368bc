<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import { computed } from 'vue';
import type { Size } from '#core/image/box';
import { MAX_RESULT_SIDE } from '#core/image/limits';
import IconButton from '../controls/IconButton.vue';
import NumberInput from '../controls/NumberInput.vue';

const { value, usual } = defineProps<{
  value: Size | undefined;
  /** What comes out without a value. */
  usual: Size;
}>();
const emit = defineEmits<{ change: [size: Size | undefined] }>();

const SQUARES = [256, 512, 1024, 2048, 4096, 8192];
const size = computed(
  () => value ?? { width: Math.min(usual.width, MAX_RESULT_SIDE), height: Math.min(usual.height, MAX_RESULT_SIDE) },
);

function change(side: keyof Size, length: number | undefined): void {
  emit('change', length === undefined ? undefined : { ...size.value, [side]: length });
}
</script>

<template>
  <div class="row size">
    <NumberInput
      label="Result width"
      :value="size.width"
      :min="1"
      :max="MAX_RESULT_SIDE"
      integer
      @change="change('width', $event)"
    />
    <span class="hint">×</span>
    <NumberInput
      label="Result height"
      :value="size.height"
      :min="1"
      :max="MAX_RESULT_SIDE"
      integer
      @change="change('height', $event)"
    />
    <DropdownMenu.Root :modal="false">
      <DropdownMenu.Trigger as-child><IconButton :icon="ChevronDown" label="Common sizes" /></DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content class="floating menu" align="end">
          <DropdownMenu.Item
            v-for="side in SQUARES"
            :key="side"
            class="menu-item"
            @select="emit('change', { width: side, height: side })"
          >
            {{ side }} × {{ side }}
          </DropdownMenu.Item>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  </div>
</template>

<style scoped>
.size {
  flex: none;
  gap: 3px;
  width: 156px;
}
</style>
