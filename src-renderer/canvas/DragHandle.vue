<script setup lang="ts">
import type { Point } from '#core/numeric/box';
import { directionOf } from '../shell/keys';

const { at, stride = 2 } = defineProps<{
  label: string;
  /** Its centre, in the viewport's pixels. */
  at: Point;
  /** How far an arrow key moves it, in those. */
  stride?: number;
}>();
/** `constrained` is a drag with Shift held. */
const emit = defineEmits<{ move: [to: Point, constrained?: boolean]; done: [] }>();
let grip: Point | undefined;

function start(event: PointerEvent): void {
  grip = { x: event.clientX - at.x, y: event.clientY - at.y };
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
}

function move({ clientX, clientY, shiftKey }: PointerEvent): void {
  if (grip) emit('move', { x: clientX - grip.x, y: clientY - grip.y }, shiftKey);
}

function end(): void {
  grip = undefined;
  emit('done');
}

function nudge({ key, shiftKey }: KeyboardEvent): void {
  const [direction, length] = [directionOf(key), shiftKey ? 10 * stride : stride];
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

/* A dark ground, so that the ring shows on any picture. */
.handle:focus-visible {
  outline-offset: 2px;
  box-shadow: 0 0 0 5px rgb(0 0 0 / 0.75);
}

/* Easier to hit than it looks. */
.handle::before {
  content: '';
  position: absolute;
  inset: -7px;
}
</style>
