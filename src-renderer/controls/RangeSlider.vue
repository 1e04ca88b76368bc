<script setup lang="ts">
import { computed } from 'vue';

const { value, min, max, step, logarithmic } = defineProps<{
  /** Without one, the slider is shown as unset. */
  value: number | undefined;
  label: string;
  min: number;
  max: number;
  step: number;
  logarithmic?: boolean;
  colour?: string;
}>();
/** `input` comes while it moves, and `done` when it is let go. */
const emit = defineEmits<{ input: [value: number]; done: [] }>();

const LOG_STEPS = 200;
// An offset that makes the range positive, so that one which starts at 0 has a logarithm.
const shift = computed(() => (min > 0 ? 0 : (max - min) / 100 - min));
const logSpan = computed(() => Math.log((max + shift.value) / (min + shift.value)));

const fraction = computed(() => {
  const number = Math.min(max, Math.max(min, value ?? min));
  return logarithmic
    ? Math.log((number + shift.value) / (min + shift.value)) / logSpan.value
    : (number - min) / (max - min);
});

function onInput(event: Event): void {
  const position = (event.target as HTMLInputElement).valueAsNumber;
  if (!logarithmic) return emit('input', position);
  const exact = (min + shift.value) * Math.exp((position / LOG_STEPS) * logSpan.value) - shift.value;
  // Round away from the current value, or an arrow key at the low end would round back to it.
  const round = exact > (value ?? min) ? Math.ceil : Math.floor;
  emit('input', Math.min(max, Math.max(min, Number((round(exact / step) * step).toFixed(6)))));
}
</script>

<template>
  <input
    type="range"
    :class="{ unset: value === undefined }"
    :aria-label="label"
    :aria-valuetext="value === undefined ? 'Auto' : String(value)"
    :min="logarithmic ? 0 : min"
    :max="logarithmic ? LOG_STEPS : max"
    :step="logarithmic ? 1 : step"
    :value="logarithmic ? Math.round(fraction * LOG_STEPS) : (value ?? min)"
    :style="{ '--fraction': fraction, '--colour': colour }"
    @input="onInput"
    @change="emit('done')"
  />
</template>

<style scoped>
input {
  --stop: calc(7px + var(--fraction) * (100% - 14px));
  appearance: none;
  display: block;
  width: 100%;
  height: 18px;
  border-radius: 9px;
  background: linear-gradient(to right, var(--colour, var(--accent)) var(--stop), var(--edge) var(--stop)) center / 100%
    4px no-repeat;
  cursor: pointer;
}

input::-webkit-slider-thumb {
  appearance: none;
  width: 14px;
  height: 14px;
  border-radius: 50%;
  background: #fff;
  box-shadow:
    0 0 0 1px rgb(0 0 0 / 0.35),
    0 1px 3px rgb(0 0 0 / 0.4);
}

input::-moz-range-thumb {
  width: 12px;
  height: 12px;
  border: 1px solid #888;
  border-radius: 50%;
  background: #fff;
}

/* Auto is not the minimum, so the thumb is hidden until the slider is hovered or focused. */
.unset:not(:hover, :focus-visible)::-webkit-slider-thumb {
  opacity: 0;
}

.unset:not(:hover, :focus-visible)::-moz-range-thumb {
  opacity: 0;
}

.unset {
  --stop: 0px;
}

.unset,
input:disabled {
  opacity: 0.45;
}
</style>
