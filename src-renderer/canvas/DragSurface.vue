<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { shallowRef, useTemplateRef } from 'vue';
import type { Point } from '#core/numeric/box';
import type { Camera } from './camera';
import KeyPointer from './KeyPointer.vue';
import { placeIn } from './navigation';

/** Reports a straight drag anywhere on the picture, by pointer or by keys, in the viewport's pixels. */
defineProps<{ label: string; camera: Camera }>();
const emit = defineEmits<{ drag: [start: Point, end: Point]; finish: []; cancel: [] }>();
const surface = useTemplateRef('surface');
const start = shallowRef<Point>();

function onPointerDown(event: PointerEvent): void {
  surface.value?.setPointerCapture(event.pointerId);
  start.value = placeIn(surface.value, event);
}

function moveTo(place: Point): void {
  if (start.value) emit('drag', start.value, place);
}

function end(isKept: boolean): void {
  if (!start.value) return;
  start.value = undefined;
  if (isKept) emit('finish');
  else emit('cancel');
}

useEventListener('keydown', ({ key }) => key === 'Escape' && end(false));
</script>

<template>
  <div
    ref="surface"
    class="surface"
    @pointerdown.left="onPointerDown"
    @pointermove="$event.buttons && moveTo(placeIn(surface, $event))"
    @pointerup="end(true)"
    @pointercancel="end(false)"
  >
    <KeyPointer
      :label="label"
      :camera="camera"
      @move="moveTo"
      @press="start ? end(true) : (start = $event)"
      @leave="end(true)"
    >
      Arrows move the pointer, faster with Shift. Space {{ start ? 'lets go' : 'starts a drag' }}.
    </KeyPointer>
  </div>
</template>

<style scoped>
.surface {
  position: absolute;
  inset: 0;
  cursor: crosshair;
}
</style>
