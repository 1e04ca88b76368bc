<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { digitAt, DIGITS } from '#core/generators/fractal/address';
import type { Size } from '#core/numeric/box';
import { clamp, type Camera } from '../../canvas/camera';
import { directionOf } from '../../shell/keys';

const { camera, sheet, base, mirror } = defineProps<{ camera: Camera; sheet: Size; base: number; mirror: boolean }>();
const emit = defineEmits<{ enter: [digit: string]; leave: [] }>();

const grid = useTemplateRef('grid');
const squaresPerSide = computed(() => base * (mirror ? 2 : 1));
/** The index of the square that is the tab stop. Arrow keys move it. */
const current = ref(0);

/** Each square's address digit, row by row from the top. A mirrored picture counts outwards from its centre. */
const digits = computed(() => {
  const fold = (place: number) => (!mirror ? place : place < base ? base - 1 - place : place - base);
  const count = squaresPerSide.value;
  return Array.from(
    { length: count * count },
    (_, i) => DIGITS[digitAt(base, fold(i % count), fold(count - 1 - Math.floor(i / count)))],
  );
});

const place = computed(() => {
  const { x, y, zoom } = camera.view.value;
  const side = (zoom * Math.max(sheet.width, sheet.height)) / squaresPerSide.value;
  const [width, height] = [sheet.width, sheet.height].map((length) => `${zoom * length}px`);
  const tracks = `repeat(${squaresPerSide.value}, ${side}px)`;
  return { left: `${x}px`, top: `${y}px`, width, height, gridTemplate: `${tracks} / ${tracks}` };
});

function move(event: KeyboardEvent, from: number): void {
  const direction = directionOf(event.key);
  if (!direction) return;
  const count = squaresPerSide.value;
  const x = clamp((from % count) + direction.x, 0, count - 1);
  const y = clamp(Math.floor(from / count) + direction.y, 0, count - 1);
  current.value = y * count + x;
  (grid.value?.children[current.value] as HTMLElement).focus({ preventScroll: true });
}
</script>

<template>
  <div
    ref="grid"
    class="grid"
    role="group"
    aria-label="Squares to zoom into"
    :style="place"
    @contextmenu.prevent="emit('leave')"
  >
    <button
      v-for="(digit, i) in digits"
      :key="i"
      :aria-label="`Zoom into ${digit}`"
      :tabindex="i === Math.min(current, digits.length - 1) ? 0 : -1"
      @click="$event.altKey ? emit('leave') : emit('enter', digit)"
      @keydown="move($event, i)"
    >
      <span>{{ digit }}</span>
    </button>
  </div>
</template>

<style scoped>
.grid {
  position: absolute;
  display: grid;
  place-content: center;
  overflow: clip;
}

button {
  display: grid;
  place-items: start;
  padding: 5px;
  border: none;
  outline: none;
  background: none;
  cursor: zoom-in;
  opacity: 0;
  box-shadow:
    inset 0 0 0 2px #fff,
    inset 0 0 0 3px rgb(0 0 0 / 0.7);
}

button:hover,
button:focus-visible {
  opacity: 1;
}

span {
  padding: 0 6px;
  border-radius: 4px;
  background: rgb(0 0 0 / 0.75);
  color: #fff;
}
</style>
