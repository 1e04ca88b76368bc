<script setup lang="ts">
import { Move, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import { centreOf, type Box, type Point } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import { clamp, type Camera } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';
import DragSurface from '../canvas/DragSurface.vue';
import StageHint from '../canvas/StageHint.vue';
import StageLines from '../canvas/StageLines.vue';
import { cornersOf } from '../grow/corners';
import { parametersOfOperation } from '../inspector/parameters';
import { closed, copyOf, rounded, sourceOf, useSteeredValues, type PhotoSpace } from './steering';
import { useHeal } from './store';

const { step, hole, space } = defineProps<{
  step: Step;
  hole: Box;
  space: PhotoSpace;
  camera: Camera;
  editable: boolean;
}>();
const heal = useHeal();
const values = useSteeredValues(() => step);
/** With Shift, the turn snaps to this many degrees and the scale stays. */
const SNAP = 15;

const pivot = computed(() => centreOf(hole));
const copy = computed(() => copyOf(values.value, pivot.value));
const onScreen = (point: Point) => space.toScreen(copy.value ? sourceOf(point, hole, copy.value) : point);
const corners = computed(() => cornersOf(hole).map(onScreen));
const commit = () => heal.commitDrag('Copy from a place');
let offsetAtStart: Point | undefined;

function drag(start: Point, end: Point): void {
  const [a, b] = [start, end].map(space.toPhoto);
  const isOnHole = a.x >= hole.x && a.y >= hole.y && a.x <= hole.x + hole.width && a.y <= hole.y + hole.height;
  // From the hole, a drag leads to the new source. From anywhere else, it moves the source that there is.
  offsetAtStart ??= (!isOnHole && copy.value?.from) || { x: 0, y: 0 };
  const from = rounded({ x: offsetAtStart.x + b.x - a.x, y: offsetAtStart.y + b.y - a.y });
  // A place that is chosen by hand starts out snapping.
  heal.drag({ from, ...(!step.parameters.from && { fromSnap: true }) });
}

function endDrag(isKept: boolean): void {
  offsetAtStart = undefined;
  if (isKept) void commit();
  else heal.dragged = undefined;
}

function move(to: Point): void {
  const { x, y } = space.toPhoto(to);
  heal.drag({ from: rounded({ x: x - pivot.value.x, y: y - pivot.value.y }) });
}

/** Turns and scales the source so that its top right corner comes to `to`. */
function turn(to: Point, snaps = false): void {
  const limits = parametersOfOperation(step.operation).find(({ name }) => name === 'fromScale');
  if (!copy.value || limits?.kind !== 'number') return;
  const [middle, { x, y }] = [sourceOf(pivot.value, hole, copy.value), space.toPhoto(to)];
  const [dx, dy] = [copy.value.mirror ? middle.x - x : x - middle.x, y - middle.y];
  const degrees = ((Math.atan2(-hole.height, hole.width) - Math.atan2(dy, dx)) * 180) / Math.PI;
  const unit = snaps ? SNAP : 1;
  const fromRotation = ((unit * Math.round(degrees / unit) + 540) % 360) - 180;
  const scale = Math.hypot(hole.width, hole.height) / 2 / Math.hypot(dx, dy);
  heal.drag({ fromRotation, ...(!snaps && { fromScale: Number(clamp(scale, limits.min, limits.max).toFixed(2)) }) });
}
</script>

<template>
  <DragSurface
    v-if="heal.steering === 'from'"
    label="Pointer"
    :camera="camera"
    @drag="drag"
    @finish="endDrag(true)"
    @cancel="endDrag(false)"
  />
  <StageLines v-if="copy" :lines="[closed(corners)]" colour="#22d3a0" />
  <StageLines v-else-if="editable" :lines="[closed(corners)]" dashed thin />
  <template v-if="editable && copy">
    <DragHandle class="grip" label="Place to copy from" :at="onScreen(pivot)" @move="move" @done="commit"
      ><Move
    /></DragHandle>
    <DragHandle
      class="grip"
      label="Turn and scale"
      data-tip="Turn and scale. Shift only turns"
      :at="corners[1]"
      @move="turn"
      @done="commit"
      ><RotateCw
    /></DragHandle>
  </template>
  <StageHint v-else-if="editable">Drag the hole to where it should copy from.</StageHint>
</template>

<style scoped>
button.grip {
  width: 22px;
  height: 22px;
}
</style>
