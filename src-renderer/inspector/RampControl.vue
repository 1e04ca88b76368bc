<script setup lang="ts">
import { ArrowLeftRight, Palette, Plus, Trash2 } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { rampTable, type Ramp } from '#core/image/ramp';
import palettes from '../../assets/ramps.json';
import { clamp } from '../canvas/camera';
import DropMenu from '../controls/DropMenu.vue';
import IconButton from '../controls/IconButton.vue';
import MenuItem from '../controls/MenuItem.vue';

const { ramp } = defineProps<{ ramp: Ramp }>();
/** `slide` comes during a drag, which `done` ends. */
const emit = defineEmits<{ slide: [ramp: Ramp]; done: []; set: [ramp: Ramp] }>();

const MAX_STOPS = 32;
const bar = useTemplateRef('bar');
const picked = ref(0);
const chosen = computed(() => Math.min(picked.value, ramp.length - 1));

const sorted = (stops: Ramp) => stops.toSorted((a, b) => a.at - b.at);
const gradientOf = (stops: Ramp) =>
  `linear-gradient(to right, ${sorted(stops).map(({ at, colour }) => `${colour} ${100 * at}%`)})`;
const evenlySpaced = (colours: string[]): Ramp =>
  colours.map((colour, index) => ({ at: index / (colours.length - 1), colour }));
const changed = (change: Partial<Ramp[number]>) => ramp.with(chosen.value, { ...ramp[chosen.value], ...change });
const movedTo = (at: number) => changed({ at: Number(clamp(at, 0, 1).toFixed(2)) });

function fractionAt({ clientX }: MouseEvent): number {
  const { left = 0, width = 1 } = bar.value?.getBoundingClientRect() ?? {};
  return clamp((clientX - left) / width, 0, 1);
}

function add(place: number): void {
  if (ramp.length >= MAX_STOPS) return;
  const hundredths = Math.round(100 * place);
  const { table, channels } = rampTable(ramp, 101, 255);
  const digits = [0, 1, 2].map((channel) =>
    table[hundredths * channels + (channel % channels)].toString(16).padStart(2, '0'),
  );
  picked.value = ramp.length;
  emit('set', [...ramp, { at: hundredths / 100, colour: `#${digits.join('')}` }]);
}

/** Arrow keys choose among the colour stops. They are a single tab stop, or tabbing past them would select the last. */
function choose(by: number): void {
  const order = sorted(ramp);
  picked.value = ramp.indexOf(order[clamp(order.indexOf(ramp[chosen.value]) + by, 0, ramp.length - 1)]);
  (bar.value?.children[picked.value] as HTMLElement).focus();
}

function startDrag(index: number, { target, pointerId }: PointerEvent): void {
  picked.value = index;
  (target as Element).setPointerCapture(pointerId);
}

function addInWidestGap(): void {
  const places = [0, ...sorted(ramp).map(({ at }) => at), 1];
  const gaps = places.slice(1).map((at, index) => at - places[index]);
  const widest = gaps.indexOf(Math.max(...gaps));
  add(places[widest] + gaps[widest] / 2);
}
</script>

<template>
  <div ref="bar" class="bar" :style="{ background: gradientOf(ramp) }" @click.self="add(fractionAt($event))">
    <button
      v-for="({ at, colour }, index) in ramp"
      :key="index"
      class="stop"
      :aria-label="`Colour at ${Math.round(100 * at)}%`"
      :aria-pressed="index === chosen"
      :style="{ left: `${100 * at}%`, background: colour }"
      :tabindex="index === chosen ? 0 : -1"
      data-tip="← → move this colour. ↑ ↓ choose another."
      @pointerdown="startDrag(index, $event)"
      @pointermove="
        ($event.target as Element).hasPointerCapture($event.pointerId) && emit('slide', movedTo(fractionAt($event)))
      "
      @lostpointercapture="emit('done')"
      @keydown.left.prevent="emit('set', movedTo(at - 0.02))"
      @keydown.right.prevent="emit('set', movedTo(at + 0.02))"
      @keydown.up.prevent="choose(-1)"
      @keydown.down.prevent="choose(1)"
    />
  </div>
  <div class="row tools">
    <input
      type="color"
      aria-label="Colour of the chosen stop"
      :value="ramp[chosen].colour"
      @input="emit('slide', changed({ colour: ($event.target as HTMLInputElement).value }))"
      @change="emit('done')"
    />
    <IconButton :icon="Plus" label="Add a colour" :disabled="ramp.length >= MAX_STOPS" @click="addInWidestGap" />
    <IconButton
      :icon="Trash2"
      label="Remove this colour"
      :disabled="ramp.length <= 2"
      @click="emit('set', ramp.toSpliced(chosen, 1))"
    />
    <span class="grow" />
    <IconButton
      :icon="ArrowLeftRight"
      label="Reverse the colours"
      @click="emit('set', ramp.map((stop) => ({ ...stop, at: 1 - stop.at })).reverse())"
    />
    <DropMenu align="end">
      <template #trigger><IconButton :icon="Palette" label="Palettes" /></template>
      <MenuItem
        v-for="(colours, name) in palettes"
        :key="name"
        :label="name"
        @select="emit('set', evenlySpaced(colours))"
      >
        <span class="palette" :style="{ background: gradientOf(evenlySpaced(colours)) }" />
      </MenuItem>
    </DropMenu>
  </div>
</template>

<style scoped>
.bar {
  position: relative;
  height: 24px;
  margin: 2px 6px;
  border-radius: 3px;
  box-shadow: 0 0 0 1px var(--edge);
  cursor: copy;
}

.stop {
  position: absolute;
  top: -3px;
  width: 12px;
  height: 30px;
  padding: 0;
  border: 2px solid #fff;
  border-radius: 4px;
  box-shadow: 0 0 0 1px rgb(0 0 0 / 0.6);
  translate: -50%;
  cursor: ew-resize;
  touch-action: none;
}

.stop[aria-pressed='true'] {
  border-color: var(--accent);
}

.palette {
  width: 110px;
  height: 14px;
  border-radius: 3px;
}

.tools {
  gap: 2px;
}

input {
  width: 44px;
  height: 24px;
  padding: 0 2px;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--field);
  cursor: pointer;
}
</style>
