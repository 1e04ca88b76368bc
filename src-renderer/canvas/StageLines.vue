<script setup lang="ts">
import { computed } from 'vue';
import type { Point } from '#core/numeric/box';

/** Polylines in the viewport's pixels, edged so that they show on any picture. */
const { lines, colour = '#fff' } = defineProps<{
  lines: Point[][];
  colour?: string;
  dashed?: boolean;
  thin?: boolean;
}>();
const path = computed(() => lines.map((line) => `M${line.map(({ x, y }) => `${x},${y}`).join('L')}`).join(''));
</script>

<template>
  <svg aria-hidden="true">
    <path :d="path" stroke="rgb(0 0 0 / 0.55)" :stroke-width="thin ? 2 : 4" />
    <path :d="path" :stroke="colour" :stroke-width="thin ? 1 : 2" :stroke-dasharray="dashed ? '6 5' : undefined" />
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: none;
  stroke-linejoin: round;
  pointer-events: none;
}
</style>
