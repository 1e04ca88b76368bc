<script setup lang="ts">
import { computed } from 'vue';
import type { Gesture } from '#core/image/gesture-shapes';
import type { Camera } from '../canvas/camera';
import StageHint from '../canvas/StageHint.vue';
import { useClone } from './clone';

/** A cross on the place that the brush is reading. */
const { camera, gesture } = defineProps<{ camera: Camera; gesture: Gesture | undefined }>();
const clone = useClone();

const place = computed(() => {
  const { cursor } = clone;
  const from = cursor && clone.offsetFrom(gesture?.points[0] ?? cursor);
  const point = from ? { x: cursor.x + from.x, y: cursor.y + from.y } : clone.source;
  return point && camera.toScreen(point);
});
</script>

<template>
  <svg
    v-if="place"
    aria-hidden="true"
    viewBox="-10 -10 20 20"
    :style="{ transform: `translate(${place.x}px, ${place.y}px)` }"
  >
    <path d="M-9,0H9M0,-9V9" stroke="#000" stroke-width="3" />
    <path d="M-8,0H8M0,-8V8" stroke="#fff" />
  </svg>
  <StageHint v-if="clone.isPicking">Click where to copy from. Later, Alt and a click moves the source.</StageHint>
</template>

<style scoped>
svg {
  position: absolute;
  top: -10px;
  left: -10px;
  width: 20px;
  height: 20px;
  pointer-events: none;
  will-change: transform;
}
</style>
