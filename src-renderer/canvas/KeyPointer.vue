<script setup lang="ts">
import { useParentElement } from '@vueuse/core';
import { shallowRef } from 'vue';
import type { Point } from '#core/numeric/box';
import { directionOf } from '../shell/keys';
import { clamp, type Camera } from './camera';
import StageHint from './StageHint.vue';

/** A pointer for the keyboard: a stop for Tab, which the arrow keys move over its parent. The slot says how to use it. */
const { camera } = defineProps<{ label: string; camera: Camera }>();
/** Places are in the viewport's pixels. `press` is Space. */
const emit = defineEmits<{ move: [to: Point]; press: [at: Point]; leave: [] }>();
defineOptions({ inheritAttrs: false });

const STRIDE = { usual: 6, withShift: 36 };
/** Nearer to the edge than this, the picture moves instead. */
const MARGIN = 12;

const parent = useParentElement();
const place = shallowRef<Point>();
/** Only the last key that is held repeats, and two make a diagonal. */
const held = new Map<string, Point>();

function moveBy(across: number, down: number): Point {
  const { clientWidth: width = 0, clientHeight: height = 0 } = parent.value ?? {};
  const from = place.value ?? { x: width / 2, y: height / 2 };
  const [x, y] = [from.x + across, from.y + down];
  const to = { x: clamp(x, MARGIN, width - MARGIN), y: clamp(y, MARGIN, height - MARGIN) };
  if (to.x !== x || to.y !== y) camera.panBy(to.x - x, to.y - y);
  emit('move', (place.value = to));
  return to;
}

function onKey(event: KeyboardEvent): void {
  const direction = directionOf(event.key);
  if (!direction) return;
  held.set(event.key, direction);
  const stride = event.shiftKey ? STRIDE.withShift : STRIDE.usual;
  const along = (axis: keyof Point) => [...held.values()].reduce((sum, one) => sum + stride * one[axis], 0);
  moveBy(along('x'), along('y'));
}

function leave(): void {
  held.clear();
  emit('leave');
}
</script>

<template>
  <div
    v-bind="$attrs"
    class="key-pointer"
    role="application"
    tabindex="0"
    :aria-label="label"
    :style="place && { left: `${place.x}px`, top: `${place.y}px` }"
    @focus="moveBy(0, 0)"
    @blur="leave"
    @keydown="onKey"
    @keydown.space.stop.prevent="$event.repeat || emit('press', moveBy(0, 0))"
    @keyup="held.delete($event.key)"
  />
  <StageHint class="advice" low><slot /></StageHint>
</template>

<style scoped>
.key-pointer {
  position: absolute;
  top: 50%;
  left: 50%;
  width: 6px;
  height: 6px;
  border-radius: 50%;
  outline-offset: 2px;
  translate: -50% -50%;
  pointer-events: none;
}

.key-pointer:focus {
  box-shadow: 0 0 0 5px rgb(0 0 0 / 0.75);
}

.key-pointer:not(:focus) + .advice {
  display: none;
}
</style>
