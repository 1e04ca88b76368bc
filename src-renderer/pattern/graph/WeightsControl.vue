<script setup lang="ts">
import { MAX_KERNEL_SIDE, MAX_WEIGHT } from '#core/operations/graph/kinds/filters';
import ChoiceControl from '../../controls/ChoiceControl.vue';
import NumberInput from '../../controls/NumberInput.vue';

const { weights } = defineProps<{ weights: number[][] }>();
const emit = defineEmits<{ set: [weights: number[][]] }>();

const SIDES = Array.from({ length: MAX_KERNEL_SIDE >> 1 }, (_, i) => 2 * i + 3);
const options = SIDES.map((side) => ({ value: String(side), label: `${side} × ${side}` }));

/** Crops the kernel, or pads it with zeros, about its centre. */
function resize(side: number): void {
  const [top, left] = [(weights.length - side) / 2, (weights[0].length - side) / 2];
  const line = Array.from({ length: side }, (_, i) => i);
  emit(
    'set',
    line.map((y) => line.map((x) => weights[top + y]?.[left + x] ?? 0)),
  );
}
</script>

<template>
  <div class="weights" :style="{ '--columns': weights[0].length }">
    <template v-for="(row, y) in weights" :key="y">
      <NumberInput
        v-for="(weight, x) in row"
        :key="x"
        :label="`Row ${y + 1}, column ${x + 1}`"
        :value="weight"
        :min="-MAX_WEIGHT"
        :max="MAX_WEIGHT"
        @change="emit('set', weights.with(y, row.with(x, $event ?? 0)))"
      />
    </template>
  </div>
  <div class="row">
    <span class="grow">Kernel size</span>
    <ChoiceControl
      label="Kernel size"
      :options="options"
      :model-value="String(weights.length)"
      @update:model-value="resize(Number($event))"
    />
  </div>
</template>

<style scoped>
.weights {
  display: grid;
  grid-template-columns: repeat(var(--columns), minmax(32px, 1fr));
  gap: 2px;
  padding: 3px;
  overflow-x: auto;
}

.weights :deep(:is(.number, .field)) {
  width: 100%;
  padding: 0;
  text-align: center;
}
</style>
