<script setup lang="ts">
import { useEventListener, useParentElement } from '@vueuse/core';
import { computed, shallowRef } from 'vue';
import type { Point } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import type { Camera } from '../canvas/camera';
import KeyPointer from '../canvas/KeyPointer.vue';
import { placeIn } from '../canvas/navigation';
import StageHint from '../canvas/StageHint.vue';
import { api, json } from '../host/client';
import { useStudio } from '../stores/studio';

const { step, camera } = defineProps<{ step: Step; camera: Camera; isTraced: boolean }>();
const studio = useStudio();
const viewport = useParentElement();
const found = shallowRef<{ at: Point; from: Point }>();
let nextPixel: Point | undefined;
let isFetching = false;

const source = computed(() => studio.item(step.inputs.source?.[0]));
const link = computed(() =>
  found.value && !source.value ? [found.value.at, found.value.from].map(camera.toScreen) : undefined,
);

/** Keeps one request in flight, always for the pointer's latest position. */
async function fetchOrigins(): Promise<void> {
  isFetching = true;
  while (nextPixel) {
    const at = nextPixel;
    nextPixel = undefined;
    const query = { step: step.id, x: String(at.x), y: String(at.y) };
    const { from } = await json(api.origin.$get({ query })).catch(() => ({ from: null }));
    found.value = from ? { at, from } : undefined;
  }
  isFetching = false;
}

function pointAt(place: Point): void {
  const { x, y } = camera.toPicture(place);
  if (x < 0 || y < 0) return (found.value = undefined);
  nextPixel = { x: Math.floor(x), y: Math.floor(y) };
  if (!isFetching) void fetchOrigins();
}

useEventListener(viewport, 'pointermove', (event: PointerEvent) => pointAt(placeIn(viewport.value ?? null, event)));
</script>

<template>
  <div class="pointer">
    <svg v-if="link" aria-hidden="true">
      <g
        v-for="[stroke, width] in [
          ['#000', 4],
          ['#fff', 2],
        ] as const"
        :key="stroke"
        :stroke="stroke"
        :stroke-width="width"
      >
        <line :x1="link[0].x" :y1="link[0].y" :x2="link[1].x" :y2="link[1].y" />
        <circle :cx="link[1].x" :cy="link[1].y" r="10" />
      </g>
    </svg>
    <StageHint v-if="!isTraced">Tracing sources…</StageHint>
    <StageHint v-else-if="found && source">From {{ found.from.x }}, {{ found.from.y }} in {{ source.name }}</StageHint>
    <StageHint v-else-if="!found">Each colour is one copied piece. Point at it to see where it came from.</StageHint>
    <KeyPointer label="Pointer" :camera="camera" @move="pointAt"
      >Arrows move the pointer, faster with Shift.</KeyPointer
    >
  </div>
</template>

<style scoped>
.pointer,
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: none;
  pointer-events: none;
}
</style>
