<script setup lang="ts">
import { computed } from 'vue';
import type { Point, Size } from '#core/numeric/box';
import { wrap } from '#core/numeric/edges';
import { MAX_MARKS } from '#core/operations/material/relief';
import type { Step } from '#core/project/document';
import { clamp, type Camera } from '../../canvas/camera';
import DragHandle from '../../canvas/DragHandle.vue';
import { placeIn } from '../../canvas/navigation';
import StageHint from '../../canvas/StageHint.vue';
import { useView } from '../../canvas/view';
import { layOut } from '../../canvas/scene';
import { marking, useMarks } from './marks';

const { step, size, camera } = defineProps<{ step: Step; size: Size; camera: Camera }>();
const view = useView();
const kinds = useMarks(() => step);
type Kind = (typeof kinds)[number];

/** Where the copy of the picture that carries the marks lies, which the offset view moves. */
const origin = computed(() => layOut(size, view.repeat === 'offset' ? 'offset' : 'single').copies[0]);

function onScreen({ x, y }: Point): Point {
  return camera.toScreen({ x: wrap(x + origin.value.x, size.width), y: wrap(y + origin.value.y, size.height) });
}

function pixelAt(place: Point): Point {
  const { x, y } = camera.toPicture(place);
  const inside = (at: number, side: number) =>
    view.repeat === 'single' ? clamp(Math.floor(at), 0, side - 1) : wrap(Math.floor(at), side);
  return { x: inside(x - origin.value.x, size.width), y: inside(y - origin.value.y, size.height) };
}

/** From the keyboard, the mark goes in the middle, for the arrow keys to move. */
function add(event: MouseEvent): void {
  const kind = kinds.find(({ name }) => name === marking.value);
  const surface = event.currentTarget as HTMLElement;
  const place =
    event.detail > 0 ? placeIn(surface, event) : { x: surface.clientWidth / 2, y: surface.clientHeight / 2 };
  kind?.set([...(kind.value.value ?? []), pixelAt(place)].slice(-MAX_MARKS));
}

function remove({ value, set }: Kind, index: number): void {
  const left = value.value?.toSpliced(index, 1);
  set(left?.length ? left : undefined);
}
</script>

<template>
  <template v-if="marking">
    <button class="surface" :aria-label="`Add a ${marking} mark`" @click="add" />
    <StageHint>Click what lies {{ marking }}. Double-click a mark to remove it.</StageHint>
  </template>
  <template v-for="kind in kinds" :key="kind.name">
    <DragHandle
      v-for="(place, index) in kind.value.value"
      :key="index"
      class="mark"
      :label="`${kind.title} mark ${index + 1}`"
      :at="onScreen(place)"
      @move="kind.slide(kind.value.value?.with(index, pixelAt($event)))"
      @done="kind.done"
      @dblclick="remove(kind, index)"
      @keydown.delete.stop="remove(kind, index)"
    >
      <component :is="kind.icon" />
    </DragHandle>
  </template>
</template>

<style scoped>
.surface {
  position: absolute;
  inset: 0;
  border: none;
  background: none;
  outline-offset: -2px;
  cursor: crosshair;
}

.handle.mark {
  width: 20px;
  height: 20px;
}
</style>
