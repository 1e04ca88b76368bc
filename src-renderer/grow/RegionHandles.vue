<script setup lang="ts">
import { Move } from '@lucide/vue';
import { computed } from 'vue';
import { intersect, wholeOf, type Box, type Point, type Size } from '#core/image/box';
import type { Step } from '#core/project/document';
import { clamp, type Camera } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';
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

/** A whole pixel of the picture at least, or the move would be rounded away. */
const stride = computed(() => Math.max(2, camera.view.value.zoom));

function moveCorner(index: number, to: Point): void {
  const { x, y } = camera.toPicture(to);
  let [left, top, right, bottom] = [
    box.value.x,
    box.value.y,
    box.value.x + box.value.width,
    box.value.y + box.value.height,
  ];
  if (index === 0 || index === 3) left = clamp(Math.round(x), 0, right - 1);
  else right = clamp(Math.round(x), left + 1, size.width);
  if (index < 2) top = clamp(Math.round(y), 0, bottom - 1);
  else bottom = clamp(Math.round(y), top + 1, size.height);
  slide({ x: left, y: top, width: right - left, height: bottom - top });
}

function moveAll(to: Point): void {
  const [{ x, y }, { width, height }] = [camera.toPicture(to), box.value];
  const place = (centre: number, length: number, room: number) =>
    clamp(Math.round(centre - length / 2), 0, room - length);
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
    :stride="stride"
    @move="moveCorner(index, $event)"
    @done="done"
  />
  <DragHandle
    v-if="value"
    class="middle"
    label="Move the part"
    :at="middle"
    :stride="stride"
    @move="moveAll"
    @done="done"
    ><Move
  /></DragHandle>
</template>

<style scoped>
button.middle {
  width: 24px;
  height: 24px;
}
</style>
