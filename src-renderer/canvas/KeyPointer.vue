<script setup lang="ts">
import { useParentElement } from '@vueuse/core';
import { shallowRef } from 'vue';
import type { Point } from '#core/numeric/box';
import { directionOf } from '../shell/keys';
import { clamp, type Camera } from './camera';
import StageHint from './StageHint.vue';

/** A focusable cursor that the arrow keys move over its parent. The slot holds the instructions. */
const { camera } = defineProps<{ label: string; camera: Camera }>();
/** Positions are in the viewport's CSS pixels. Space emits `press`. */
const emit = defineEmits<{ move: [to: Point]; press: [at: Point]; leave: [] }>();
defineOptions({ inheritAttrs: false });

const KEY_STEP = { plain: 6, withShift: 36 };
/** The cursor stays this far from the edge. A move beyond that pans the picture instead. */
const MARGIN = 12;

const parent = useParentElement();
const place = shallowRef<Point>();
/** The browser repeats only the last key pressed, so all that are down are tracked, and two make a diagonal. */
const heldArrows = new Map<string, Point>();

function moveBy(dx: number, dy: number): Point {
  const { clientWidth: width = 0, clientHeight: height = 0 } = parent.value ?? {};
  const from = place.value ?? { x: width / 2, y: height / 2 };
  const [x, y] = [from.x + dx, from.y + dy];
  const to = { x: clamp(x, MARGIN, width - MARGIN), y: clamp(y, MARGIN, height - MARGIN) };
  if (to.x !== x || to.y !== y) camera.panBy(to.x - x, to.y - y);
  place.value = to;
  emit('move', to);
  return to;
}

function onKey(event: KeyboardEvent): void {
  const direction = directionOf(event.key);
  if (!direction) return;
  heldArrows.set(event.key, direction);
  const keyStep = event.shiftKey ? KEY_STEP.withShift : KEY_STEP.plain;
  const along = (axis: keyof Point) => [...heldArrows.values()].reduce((sum, one) => sum + keyStep * one[axis], 0);
  moveBy(along('x'), along('y'));
}

function leave(): void {
  heldArrows.clear();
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
    @keyup="heldArrows.delete($event.key)"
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
