<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { computed, shallowRef, useTemplateRef } from 'vue';
import type { Point, Size } from '#core/image/box';
import type { Dab, Gesture } from '#core/image/mask-edits';
import type { Camera } from './camera';
import { beginGesture, brushRadius, extendGesture, type Tool } from './gestures';
import { placeIn } from './navigation';
import { layOut, type Repeat } from './scene';

const { camera, tool, size, sheet, repeat } = defineProps<{
  camera: Camera;
  tool: Tool;
  /** The brush's width, in pixels of the picture. */
  size: number;
  sheet: Size;
  repeat: Repeat;
}>();
/** The gesture under way, in pixels of the sheet. */
const gesture = defineModel<Gesture | undefined>({ required: true });
const emit = defineEmits<{ finish: [gesture: Gesture] }>();

const PEN_ERASER_BUTTON = 5;
/** Below this, in screen pixels, a ring is too small to aim with. */
const SMALLEST_RING = 6;

const surface = useTemplateRef('surface');
const cursor = shallowRef<Point>();
let active: { pointer: number; tool: Tool; origin: Point; gesture: Gesture } | undefined;
let lastDab: Dab | undefined;

const ring = computed(() => (tool === 'brush' || tool === 'eraser' ? size * camera.view.value.zoom : 0));
const outline = computed(() => {
  if (gesture.value?.kind !== 'polygon' || !active) return undefined;
  const { origin } = active;
  const onScreen = gesture.value.points.map(({ x, y }) => camera.toScreen({ x: x + origin.x, y: y + origin.y }));
  return onScreen.map(({ x, y }) => `${x},${y}`).join(' ');
});

function dabAt(event: PointerEvent, origin: Point): Dab {
  const { x, y } = camera.toPicture(placeIn(surface.value, event));
  return { x: x - origin.x, y: y - origin.y, radius: brushRadius(size, event) };
}

/** In a repeated view, a gesture belongs to the copy that it starts on. */
function copyUnder(event: PointerEvent): Point {
  const { x, y } = dabAt(event, { x: 0, y: 0 });
  const holds = (copy: Point) => x >= copy.x && x < copy.x + sheet.width && y >= copy.y && y < copy.y + sheet.height;
  return layOut(sheet, repeat).copies.find(holds) ?? { x: 0, y: 0 };
}

function start(event: PointerEvent): void {
  if (active || (event.button !== 0 && event.button !== PEN_ERASER_BUTTON)) return;
  surface.value?.setPointerCapture(event.pointerId);
  const origin = copyUnder(event);
  const dab = dabAt(event, origin);
  const used = event.button === PEN_ERASER_BUTTON ? 'eraser' : tool;
  // Shift draws a straight line from where the last stroke ended, as along a wire.
  const from = event.shiftKey && ring.value > 0 && lastDab ? { ...lastDab, radius: dab.radius } : dab;
  const begun = beginGesture(used, from, event.altKey);
  active = {
    pointer: event.pointerId,
    tool: used,
    origin,
    gesture: from === dab ? begun : extendGesture(used, begun, dab, 0),
  };
  gesture.value = active.gesture;
}

function move(event: PointerEvent): void {
  cursor.value = placeIn(surface.value, event);
  if (active?.pointer !== event.pointerId) return;
  const samples = event.getCoalescedEvents?.() ?? [];
  for (const sample of samples.length > 0 ? samples : [event]) {
    active.gesture = extendGesture(
      active.tool,
      active.gesture,
      dabAt(sample, active.origin),
      1.5 / camera.view.value.zoom,
    );
  }
  gesture.value = active.gesture;
}

function finish({ pointerId }: PointerEvent): void {
  if (active?.pointer !== pointerId) return;
  if (active.gesture.kind === 'stroke') lastDab = active.gesture.points.at(-1);
  emit('finish', active.gesture);
  cancel();
}

function cancel(): void {
  active = gesture.value = undefined;
}

useEventListener('keydown', ({ key }) => key === 'Escape' && cancel());
</script>

<template>
  <div
    ref="surface"
    class="surface"
    :class="{ ringed: ring >= SMALLEST_RING }"
    @pointerdown="start"
    @pointermove="move"
    @pointerup="finish"
    @pointercancel="cancel"
    @pointerleave="cursor = undefined"
    @contextmenu.prevent
  >
    <svg v-if="outline" aria-hidden="true">
      <polygon :points="outline" stroke="#000" />
      <polygon :points="outline" stroke="#fff" stroke-dasharray="4 4" />
    </svg>
    <div
      v-if="cursor && ring >= SMALLEST_RING"
      class="brush-ring"
      :style="{
        width: `${ring}px`,
        height: `${ring}px`,
        transform: `translate(${cursor.x - ring / 2}px, ${cursor.y - ring / 2}px)`,
      }"
    />
  </div>
</template>

<style scoped>
.surface,
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: none;
  cursor: crosshair;
}

.ringed {
  cursor: none;
}

.brush-ring {
  position: absolute;
  border: 1px solid #fff;
  border-radius: 50%;
  background: radial-gradient(circle, #fff 1px, #000 1.5px, transparent 2px);
  box-shadow: 0 0 0 1px rgb(0 0 0 / 0.7);
  pointer-events: none;
  will-change: transform;
}
</style>
