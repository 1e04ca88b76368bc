<script setup lang="ts">
import { computed } from 'vue';

const { value, auto, min, max, step, logarithmic } = defineProps<{
  /** Without one, the slider is on Auto. */
  value: number | undefined;
  /** The value that Auto chose, once it is known. */
  auto?: number;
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

/** Until Auto has chosen, the thumb waits in the middle. */
const middle = computed(() =>
  logarithmic ? (min + shift.value) * Math.exp(logSpan.value / 2) - shift.value : (min + max) / 2,
);
const shown = computed(() => value ?? auto ?? middle.value);

const fraction = computed(() => {
  const number = Math.min(max, Math.max(min, shown.value));
  return logarithmic
    ? Math.log((number + shift.value) / (min + shift.value)) / logSpan.value
    : (number - min) / (max - min);
});

function onInput(event: Event): void {
  const position = (event.target as HTMLInputElement).valueAsNumber;
  if (!logarithmic) return emit('input', position);
  const exact = (min + shift.value) * Math.exp((position / LOG_STEPS) * logSpan.value) - shift.value;
  // Round away from the current value, or an arrow key at the low end would round back to it.
  const round = exact > shown.value ? Math.ceil : Math.floor;
  emit('input', Math.min(max, Math.max(min, Number((round(exact / step) * step).toFixed(6)))));
}
</script>

<template>
  <input
    type="range"
    :class="{ unset: value === undefined }"
    :aria-label="label"
    :aria-valuetext="value === undefined ? `Auto${auto === undefined ? '' : `, ${auto}`}` : String(value)"
    :min="logarithmic ? 0 : min"
    :max="logarithmic ? LOG_STEPS : max"
    :step="logarithmic ? 1 : step"
    :value="logarithmic ? Math.round(fraction * LOG_STEPS) : shown"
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

/* A hollow thumb says that the value is Auto's choice. */
.unset::-webkit-slider-thumb {
  border: 3px solid #fff;
  background: #777;
}

.unset::-moz-range-thumb {
  background: #777;
}

.unset {
  --colour: var(--muted);
}

input:disabled {
  opacity: 0.45;
}
</style>
