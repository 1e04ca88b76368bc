<script setup lang="ts">
import { Move } from '@lucide/vue';
import { computed } from 'vue';
import { intersect, wholeOf, type Box, type Point, type Size } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import { clamp, type Camera } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';
import StageHint from '../canvas/StageHint.vue';
import { useParameter } from '../inspector/parameters';
import { CORNER_NAMES, cornersOf } from './corners';
import ShapeOutline from './ShapeOutline.vue';

const { step, name, size, camera } = defineProps<{ step: Step; name: string; size: Size; camera: Camera }>();
const { value, slide, done } = useParameter<Box>(() => step, name);

const box = computed(() => (value.value && intersect(value.value, wholeOf(size))) ?? wholeOf(size));
const corners = computed(() => cornersOf(box.value).map(camera.toScreen));
const middle = computed(() =>
  camera.toScreen({ x: box.value.x + box.value.width / 2, y: box.value.y + box.value.height / 2 }),
);

/** At least one pixel of the picture, or the move would be rounded away. */
const keyStep = computed(() => Math.max(2, camera.view.value.zoom));

/** The opposite corner stays where it is. */
function moveCorner(index: number, to: Point, square = false): void {
  const { x, y } = camera.toPicture(to);
  const fixed = cornersOf(box.value)[(index + 2) % 4];
  const isLeft = index === 0 || index === 3;
  const isTop = index < 2;
  let width = isLeft
    ? clamp(fixed.x - Math.round(x), 1, fixed.x)
    : clamp(Math.round(x) - fixed.x, 1, size.width - fixed.x);
  let height = isTop
    ? clamp(fixed.y - Math.round(y), 1, fixed.y)
    : clamp(Math.round(y) - fixed.y, 1, size.height - fixed.y);
  if (square) width = height = Math.min(width, height);
  slide({ x: isLeft ? fixed.x - width : fixed.x, y: isTop ? fixed.y - height : fixed.y, width, height });
}

function moveAll(to: Point): void {
  const { x, y } = camera.toPicture(to);
  const { width, height } = box.value;
  const place = (centre: number, length: number, limit: number) =>
    clamp(Math.round(centre - length / 2), 0, limit - length);
  slide({ x: place(x, width, size.width), y: place(y, height, size.height), width, height });
}
</script>

<template>
  <ShapeOutline v-if="value" :corners="corners" />
  <DragHandle
    v-for="(at, index) in corners"
    :key="index"
    :label="CORNER_NAMES[index]"
    :at="at"
    :key-step="keyStep"
    @move="(to, square) => moveCorner(index, to, square)"
    @done="done"
  />
  <DragHandle
    v-if="value"
    class="middle"
    label="Move the part"
    :at="middle"
    :key-step="keyStep"
    @move="moveAll"
    @done="done"
    ><Move
  /></DragHandle>
  <StageHint v-else>Drag the corners to take a part. Shift keeps it square.</StageHint>
</template>

<style scoped>
button.middle {
  width: 24px;
  height: 24px;
}
</style>
