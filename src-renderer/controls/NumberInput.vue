<script setup lang="ts">
import { ref } from 'vue';

const {
  value,
  min,
  max,
  step = 1,
  integer,
} = defineProps<{
  value: number | undefined;
  label: string;
  min: number;
  max: number;
  step?: number;
  integer?: boolean;
  unit?: string;
}>();
/** An emptied field gives undefined. */
const emit = defineEmits<{ change: [value: number | undefined] }>();
defineOptions({ inheritAttrs: false });
const typed = ref<string>();

const format = (number: number | undefined) => (number === undefined ? '' : String(Number(number.toFixed(3))));
const constrain = (number: number) => Math.min(max, Math.max(min, integer ? Math.round(number) : number));

function commit(): void {
  const text = typed.value?.trim();
  typed.value = undefined;
  if (text === undefined) return;
  const number = parseFloat(text.replace(',', '.'));
  if (text === '') emit('change', undefined);
  else if (Number.isFinite(number) && constrain(number) !== value) emit('change', constrain(number));
}

function nudge(direction: number, { shiftKey }: KeyboardEvent): void {
  typed.value = undefined;
  emit('change', constrain(Number(((value ?? min) + direction * step * (shiftKey ? 10 : 1)).toFixed(6))));
}

function onEnter(event: KeyboardEvent): void {
  // The first Enter takes the number. Only a second one submits a form around it.
  if (typed.value !== undefined) event.preventDefault();
  commit();
}
</script>

<template>
  <span class="number" :data-unit="value === undefined ? undefined : unit">
    <input
      v-bind="$attrs"
      class="field"
      inputmode="decimal"
      autocomplete="off"
      :aria-label="label"
      :value="typed ?? format(value)"
      :style="{ paddingRight: unit && value !== undefined ? `${10 + 7.5 * unit.length}px` : undefined }"
      @input="typed = ($event.target as HTMLInputElement).value"
      @focus="($event.target as HTMLInputElement).select()"
      @blur="commit"
      @keydown.enter="onEnter"
      @keydown.esc="typed = undefined"
      @keydown.up.prevent="nudge(1, $event)"
      @keydown.down.prevent="nudge(-1, $event)"
    />
  </span>
</template>

<style scoped>
.number {
  position: relative;
  display: block;
  flex: 0 1 68px;
  min-width: 0;
}

.field {
  height: 24px;
  padding: 0 6px;
  font-variant-numeric: tabular-nums;
  text-align: right;
}

.number::after {
  content: attr(data-unit);
  position: absolute;
  top: 4px;
  right: 6px;
  font-size: 11.5px;
  color: var(--muted);
  pointer-events: none;
}
</style>
