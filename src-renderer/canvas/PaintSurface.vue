<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import { intersect, type Point, type Size } from '#core/numeric/box';
import { boundsOf, findLoops, shiftGesture, type Dab, type Gesture } from '#core/image/gesture-shapes';
import type { Camera } from './camera';
import { beginGesture, brushRadius, extendGesture, type Tool } from './gestures';
import KeyPointer from './KeyPointer.vue';
import { placeIn } from './navigation';
import { layOut, type Repeat } from './scene';

const { camera, tool, size, sheet, repeat, fillsLoops } = defineProps<{
  camera: Camera;
  tool: Tool;
  /** The brush's width, in pixels of the picture. */
  size: number;
  sheet: Size;
  repeat: Repeat;
  /** A brush stroke that closes on itself covers what it encloses. */
  fillsLoops?: boolean;
}>();
/** The gesture in progress, in pixels of the scene's sheet. */
const gesture = defineModel<Gesture | undefined>({ required: true });
/** `hover` gives the pointer's place in the same pixels. */
const emit = defineEmits<{ finish: [gesture: Gesture]; hover: [at: Point | undefined] }>();

const PEN_ERASER_BUTTON = 5;
/** A smaller brush outline than this, in CSS pixels, is too hard to see, so the normal cursor shows instead. */
const MIN_RING_DIAMETER = 6;

const surface = useTemplateRef('surface');
const cursor = shallowRef<Point>();
let active: { pointer: number | 'keys'; tool: Tool; origin: Point; gesture: Gesture } | undefined;
let lastDab: Dab | undefined;

const ringDiameter = computed(() => (tool === 'brush' || tool === 'eraser' ? size * camera.view.value.zoom : 0));
const outline = computed(() => {
  if (gesture.value?.kind !== 'polygon' || !active) return undefined;
  const { origin } = active;
  const onScreen = gesture.value.points.map(({ x, y }) => camera.toScreen({ x: x + origin.x, y: y + origin.y }));
  return onScreen.map(({ x, y }) => `${x},${y}`).join(' ');
});

const dabOf = (event: PointerEvent) => dabAt(placeIn(surface.value, event), brushRadius(size, event));
const dabAt = (place: Point, radius = size / 2): Dab => ({ ...camera.toPicture(place), radius });
const relativeTo = (dab: Dab, origin: Point): Dab => ({ ...dab, x: dab.x - origin.x, y: dab.y - origin.y });

/** In a repeated view, a gesture is measured from the copy that it starts on, and carries on into the others. */
function copyUnder({ x, y }: Point): Point {
  const contains = (copy: Point) => x >= copy.x && x < copy.x + sheet.width && y >= copy.y && y < copy.y + sheet.height;
  const { copies } = layOut(sheet, repeat);
  return copies.find(contains) ?? copies[0];
}

function begin(pointer: number | 'keys', at: Dab, used: Tool, { altKey = false, shiftKey = false } = {}): void {
  const origin = copyUnder(at);
  const dab = relativeTo(at, origin);
  // Shift draws a straight line from where the last stroke ended, as along a wire.
  const from = shiftKey && ringDiameter.value > 0 && lastDab ? { ...lastDab, radius: dab.radius } : dab;
  const period = repeat === 'single' ? undefined : { width: sheet.width, height: sheet.height };
  const begun = { ...beginGesture(used, from, altKey), ...(period && { period }) };
  active = { pointer, tool: used, origin, gesture: from === dab ? begun : extendGesture(used, begun, dab, 0) };
  gesture.value = active.gesture;
}

function extend(pointer: number | 'keys', dabs: Dab[]): void {
  if (active?.pointer !== pointer) return;
  const spacing = 1.5 / camera.view.value.zoom;
  for (const dab of dabs)
    active.gesture = extendGesture(active.tool, active.gesture, relativeTo(dab, active.origin), spacing);
  gesture.value = active.gesture;
}

function finish(pointer: number | 'keys'): void {
  if (active?.pointer !== pointer) return;
  let made = active.gesture;
  if (made.kind === 'stroke') {
    lastDab = made.points.at(-1);
    if (fillsLoops && !made.erase) made = { ...made, loops: findLoops(made.points) };
  }
  const isOnCopies = intersect(boundsOf(shiftGesture(made, active.origin).points), layOut(sheet, repeat).bounds);
  if (!made.period || isOnCopies) emit('finish', made);
  cancel();
}

function cancel(): void {
  active = gesture.value = undefined;
}

function onPointerDown(event: PointerEvent): void {
  if (active || (event.button !== 0 && event.button !== PEN_ERASER_BUTTON)) return;
  surface.value?.setPointerCapture(event.pointerId);
  begin(event.pointerId, dabOf(event), event.button === PEN_ERASER_BUTTON ? 'eraser' : tool, event);
}

function onPointerMove(event: PointerEvent): void {
  cursor.value = placeIn(surface.value, event);
  const samples = event.getCoalescedEvents?.() ?? [];
  extend(event.pointerId, (samples.length > 0 ? samples : [event]).map(dabOf));
}

function onKeyMove(to: Point): void {
  cursor.value = to;
  extend('keys', [dabAt(to)]);
}

function onKeyPress(at: Point): void {
  if (active) finish('keys');
  else begin('keys', dabAt(at), tool);
}

// The view's numbers, as the view itself is new with each scene, and a scene may follow the pointer.
watch([() => cursor.value, () => camera.view.value.x, () => camera.view.value.y], () => {
  const dab = cursor.value && dabAt(cursor.value);
  emit('hover', dab && relativeTo(dab, active?.origin ?? copyUnder(dab)));
});
useEventListener('keydown', ({ key }) => key === 'Escape' && cancel());
</script>

<template>
  <div
    ref="surface"
    class="surface"
    :class="{ ringed: ringDiameter >= MIN_RING_DIAMETER }"
    @pointerdown="onPointerDown"
    @pointermove="onPointerMove"
    @pointerup="finish($event.pointerId)"
    @pointercancel="cancel"
    @pointerleave="cursor = undefined"
    @contextmenu.prevent
  >
    <svg v-if="outline" aria-hidden="true">
      <polygon :points="outline" stroke="#000" />
      <polygon :points="outline" stroke="#fff" stroke-dasharray="4 4" />
    </svg>
    <div
      v-if="cursor && ringDiameter >= MIN_RING_DIAMETER"
      class="brush-ring"
      :style="{
        width: `${ringDiameter}px`,
        height: `${ringDiameter}px`,
        transform: `translate(${cursor.x - ringDiameter / 2}px, ${cursor.y - ringDiameter / 2}px)`,
      }"
    />
    <KeyPointer
      label="Brush tip"
      :camera="camera"
      @move="onKeyMove"
      @press="onKeyPress"
      @leave="
        finish('keys');
        cursor = undefined;
      "
      @keydown.enter="finish('keys')"
    >
      Arrows move the tip, faster with Shift. Space {{ gesture ? 'lifts it' : 'puts it down' }}.
    </KeyPointer>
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
