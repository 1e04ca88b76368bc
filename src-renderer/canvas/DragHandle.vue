<script setup lang="ts">
import type { Point } from '#core/image/box';

const { at } = defineProps<{
  label: string;
  /** Its centre, in the viewport's pixels. */
  at: Point;
}>();
const emit = defineEmits<{ move: [to: Point]; done: [] }>();
let grip: Point | undefined;

function start(event: PointerEvent): void {
  grip = { x: event.clientX - at.x, y: event.clientY - at.y };
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
}

function move({ clientX, clientY }: PointerEvent): void {
  if (grip) emit('move', { x: clientX - grip.x, y: clientY - grip.y });
}

function end(): void {
  grip = undefined;
  emit('done');
}

function nudge(across: number, down: number, { shiftKey }: KeyboardEvent): void {
  const step = shiftKey ? 20 : 2;
  emit('move', { x: at.x + across * step, y: at.y + down * step });
  emit('done');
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
    @keydown.left="nudge(-1, 0, $event)"
    @keydown.right="nudge(1, 0, $event)"
    @keydown.up="nudge(0, -1, $event)"
    @keydown.down="nudge(0, 1, $event)"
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

/* Easier to hit than it looks. */
.handle::before {
  content: '';
  position: absolute;
  inset: -7px;
}
</style>
