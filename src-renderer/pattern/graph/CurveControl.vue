<script setup lang="ts">
import { computed } from 'vue';

const { heights } = defineProps<{ heights: number[] }>();
const emit = defineEmits<{ slide: [heights: number[]]; done: [] }>();

const points = computed(() => heights.map((height, i) => `${(i + 0.5) / heights.length},${1 - height}`).join(' '));

function onInput(index: number, { target }: Event): void {
  emit('slide', heights.with(index, (target as HTMLInputElement).valueAsNumber));
}
</script>

<template>
  <div class="curve">
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><polyline :points="points" /></svg>
    <input
      v-for="(height, index) in heights"
      :key="index"
      type="range"
      min="0"
      max="1"
      step="0.01"
      :aria-label="`Point ${index + 1} of the curve`"
      :value="height"
      @input="onInput(index, $event)"
      @change="emit('done')"
    />
  </div>
</template>

<style scoped>
.curve {
  --thumb: 10px;
  position: relative;
  display: flex;
  height: 130px;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--field);
}

svg {
  position: absolute;
  top: calc(var(--thumb) / 2);
  width: 100%;
  height: calc(100% - var(--thumb));
  overflow: visible;
  pointer-events: none;
}

polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  vector-effect: non-scaling-stroke;
}

input {
  flex: 1;
  min-width: 0;
  appearance: none;
  background: none;
  cursor: ns-resize;
  direction: rtl;
  writing-mode: vertical-lr;
}

input::-webkit-slider-thumb {
  width: var(--thumb);
  height: var(--thumb);
  appearance: none;
  border-radius: 50%;
  background: var(--accent);
}
</style>
