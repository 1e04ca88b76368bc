<script setup lang="ts">
import { computed } from 'vue';
import type { Point } from '#core/numeric/box';

/** Dims what lies outside a shape. Positions are in the viewport's pixels. */
const { corners } = defineProps<{ corners: Point[]; lines?: [Point, Point][] }>();
const path = computed(() => `M${corners.map(({ x, y }) => `${x},${y}`).join('L')}Z`);
</script>

<template>
  <svg aria-hidden="true">
    <path :d="`M0,0H99999V99999H0Z${path}`" fill="rgb(40 40 40 / 0.55)" fill-rule="evenodd" />
    <path :d="path" fill="none" stroke="#fff" />
    <line
      v-for="([from, to], index) in lines"
      :key="index"
      :x1="from.x"
      :y1="from.y"
      :x2="to.x"
      :y2="to.y"
      stroke="rgb(255 255 255 / 0.55)"
    />
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
</style>
