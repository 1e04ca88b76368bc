<script setup lang="ts">
import { computed } from 'vue';
import { wholeOf, type Point, type Size } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import type { Camera } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';
import StageHint from '../canvas/StageHint.vue';
import { useParameter } from '../inspector/parameters';
import { CORNER_NAMES, cornersOf, perspectiveGrid } from './corners';
import ShapeOutline from './ShapeOutline.vue';

const { step, name, size, camera } = defineProps<{ step: Step; name: string; size: Size; camera: Camera }>();
const { value, slide, done } = useParameter<Point[]>(() => step, name);

const corners = computed(() => value.value ?? cornersOf(wholeOf(size)));
const onScreen = computed(() => corners.value.map(camera.toScreen));

function move(index: number, to: Point): void {
  const { x, y } = camera.toPicture(to);
  slide(corners.value.with(index, { x: Number(x.toFixed(1)), y: Number(y.toFixed(1)) }));
}
</script>

<template>
  <ShapeOutline :corners="onScreen" :lines="perspectiveGrid(onScreen, 6)" />
  <DragHandle
    v-for="(at, index) in onScreen"
    :key="index"
    :label="CORNER_NAMES[index]"
    :at="at"
    @move="move(index, $event)"
    @done="done"
  />
  <StageHint v-if="!value">Drag the corners until the grid lies along the lines of the surface.</StageHint>
</template>
