<script setup lang="ts">
import { ChevronsLeftRight } from '@lucide/vue';
import { watchOnce } from '@vueuse/core';
import type { Step } from '#core/project/document';
import { clamp, type Camera } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';
import SegmentedChoice from '../controls/SegmentedChoice.vue';
import { useHole } from './hole';

const { step, camera, width } = defineProps<{ step: Step; camera: Camera; width: number; hasOriginal: boolean }>();
/** A fraction of the viewport's width. */
const split = defineModel<number>({ required: true });
const againstOriginal = defineModel<boolean>('againstOriginal', { required: true });
const { hole, loading } = useHole(() => step);

const AGAINST = [
  { value: 'step', label: 'The step before' },
  { value: 'original', label: 'The original' },
] as const;

// It starts across the hole, as anywhere else the two sides look the same.
watchOnce(hole, (box) => {
  const x = box && camera.toScreen({ x: (step.result?.frame?.x ?? 0) + box.x + box.width / 2, y: 0 }).x;
  if (x && x > 0 && x < width) split.value = x / width;
});
</script>

<template>
  <div class="line" :aria-busy="loading" :style="{ left: `${split * width}px` }">
    <span>{{ hasOriginal && againstOriginal ? 'Original' : 'Before' }}</span><span>After</span>
  </div>
  <DragHandle
    class="grip"
    label="Divider between before and after"
    :at="{ x: split * width, y: 0 }"
    @move="split = clamp($event.x / width, 0.01, 0.99)"
  >
    <ChevronsLeftRight />
  </DragHandle>
  <SegmentedChoice
    v-if="hasOriginal"
    class="against"
    label="Compare with"
    :options="AGAINST"
    :model-value="againstOriginal ? 'original' : 'step'"
    @update:model-value="againstOriginal = $event === 'original'"
  />
</template>

<style scoped>
.line {
  position: absolute;
  inset-block: 0;
  width: 1px;
  background: #fff;
  box-shadow: 0 0 0 1px rgb(0 0 0 / 0.3);
  pointer-events: none;
}

span {
  position: absolute;
  top: 10px;
  left: 8px;
  padding: 1px 7px;
  border-radius: 4px;
  background: rgb(0 0 0 / 0.72);
  color: #fff;
  font-size: 12px;
}

span:first-child {
  right: 8px;
  left: auto;
}

.against {
  position: absolute;
  bottom: 10px;
  left: 10px;
}

button.grip {
  width: 28px;
  height: 28px;
  margin-top: 60px;
  cursor: ew-resize;
}

/* The whole line can be dragged. */
button.grip::before {
  inset: -60px 4px -100vh;
}
</style>
