<script setup lang="ts">
import type { Point } from '#core/numeric/box';
import { directionOf } from '../shell/keys';

const { at, keyStep = 2 } = defineProps<{
  label: string;
  /** Its centre, in the viewport's pixels. */
  at: Point;
  /** How far an arrow key moves it, in the same pixels. */
  keyStep?: number;
}>();
/** `constrained` is a drag with Shift held. */
const emit = defineEmits<{ move: [to: Point, constrained?: boolean]; done: [] }>();
/** From the handle's centre to the pointer, during a drag. */
let grabOffset: Point | undefined;

function start(event: PointerEvent): void {
  grabOffset = { x: event.clientX - at.x, y: event.clientY - at.y };
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
}

function move({ clientX, clientY, shiftKey }: PointerEvent): void {
  if (grabOffset) emit('move', { x: clientX - grabOffset.x, y: clientY - grabOffset.y }, shiftKey);
}

function end(): void {
  grabOffset = undefined;
  emit('done');
}

function nudge({ key, shiftKey }: KeyboardEvent): void {
  const direction = directionOf(key);
  const length = shiftKey ? 10 * keyStep : keyStep;
  if (direction) emit('move', { x: at.x + direction.x * length, y: at.y + direction.y * length });
}
</script>

<template>
  <button
    type="button"
    class="handle"
    :aria-label="label"
    :style="{ left: `${at.x}px`, top: `${at.y}px` }"
    @pointerdown.left="start"
    @pointermove="move"
    @lostpointercapture="end"
    @keydown="nudge"
    @keyup.left.right.up.down="emit('done')"
  >
    <slot />
  </button>
</template>

<style scoped>
.handle {
  position: absolute;
  display: grid;
  place-items: center;
  width: 14px;
  height: 14px;
  padding: 0;
  border: none;
  border-radius: 50%;
  background: #fff;
  color: #222;
  box-shadow:
    0 0 0 1px rgb(0 0 0 / 0.5),
    0 2px 6px rgb(0 0 0 / 0.5);
  translate: -50% -50%;
  cursor: move;
}

/* A dark background, so that the ring shows on any picture. */
.handle:focus-visible {
  outline-offset: 2px;
  box-shadow: 0 0 0 5px rgb(0 0 0 / 0.75);
}

/* The hit area is larger than the ring. */
.handle::before {
  content: '';
  position: absolute;
  inset: -7px;
}
</style>
