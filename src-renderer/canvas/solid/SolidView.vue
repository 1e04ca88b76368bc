<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { onBeforeUnmount, onMounted, reactive, ref, useTemplateRef, watch } from 'vue';
import type { StoredPicture } from '#core/project/document';
import { directionOf } from '../../shell/keys';
import { useNotices } from '../../stores/notices';
import { clamp } from '../camera';
import { tileSourceOf, tileSourceOfMap } from '../scene';
import { useView } from '../view';
import { MapCanvas } from './map-canvas';
import { SLOTS, Stage, type Role } from './stage';

/** In radians, for a pixel of a drag and for an arrow key. */
const DRAG_TURN = 0.008;
const KEY_TURN = 0.15;
const FIRST_ORBIT = { pitch: 0, yaw: 0, zoom: 1 };

const { material } = defineProps<{ material: StoredPicture }>();
const emit = defineEmits<{ failure: [error: unknown] }>();

const view = useView();
const root = useTemplateRef('root');
const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(root);
const { pixelRatio } = useDevicePixelRatio();
const orbit = reactive({ ...FIRST_ORBIT });
const loading = ref(true);
const maps = new Map<Role, MapCanvas>();
let stage: Stage | undefined;
let animationFrameId = 0;
let shownMaps = '';
let shownFrame = '';

/** Brings `maps` up to date with the material, and says whether all of them are here. */
function loadMaps(): boolean {
  for (const role of Object.keys(SLOTS) as Role[]) {
    const source = role === (material.role ?? 'color') ? tileSourceOf(material) : tileSourceOfMap(material, role);
    if (source) {
      if (!maps.has(role)) maps.set(role, new MapCanvas(requestPaint, (error) => emit('failure', error)));
      maps.get(role)?.load(source);
    } else {
      maps.get(role)?.dispose();
      maps.delete(role);
    }
  }
  return [...maps.values()].every((map) => map.isComplete);
}

function paint(): void {
  animationFrameId = 0;
  if (!stage || width.value === 0) return;
  // The maps of an edit are swapped in together, and until then the last ones stay.
  loading.value = !loadMaps();
  if (!loading.value) {
    stage.setMaps(maps);
    stage.setView(view.solid);
  }
  const size = { width: Math.ceil(width.value * pixelRatio.value), height: Math.ceil(height.value * pixelRatio.value) };
  // Tiles that arrive, and states of the project that leave the maps alone, need no new frame.
  if (!loading.value) shownMaps = JSON.stringify([view.solid, [...maps.values()].map(({ file }) => file)]);
  const frame = JSON.stringify([shownMaps, size, orbit, view.light]);
  if (frame !== shownFrame) stage.render(size, orbit, view.light);
  shownFrame = frame;
}

function requestPaint(): void {
  animationFrameId ||= requestAnimationFrame(paint);
}

function turn(x: number, y: number): void {
  orbit.yaw += x;
  orbit.pitch = clamp(orbit.pitch + y, -1.5, 1.5);
}

function zoomBy(factor: number): void {
  orbit.zoom = clamp(orbit.zoom * factor, 0.5, 8);
}

function drag({ pointerId, movementX, movementY }: PointerEvent): void {
  if (root.value?.hasPointerCapture(pointerId)) turn(DRAG_TURN * movementX, DRAG_TURN * movementY);
}

function press({ key }: KeyboardEvent): void {
  const direction = directionOf(key);
  if (direction) turn(KEY_TURN * direction.x, KEY_TURN * direction.y);
  if (key === 'PageUp' || key === 'PageDown') zoomBy(key === 'PageUp' ? 1.2 : 1 / 1.2);
}

function fallBack(): void {
  view.map = 'lead';
  useNotices().fail('The 3D view needs WebGL, which is not available here. The flat view is shown.');
}

watch([() => material, () => view.solid, () => view.light, orbit, width, height, pixelRatio], requestPaint, {
  deep: true,
});
watch(
  () => view.solid.shape,
  () => Object.assign(orbit, FIRST_ORBIT),
);

onMounted(() => {
  stage = canvas.value ? Stage.on(canvas.value) : undefined;
  if (!stage) return fallBack();
  canvas.value?.addEventListener('webglcontextlost', fallBack);
  requestPaint();
});

onBeforeUnmount(() => {
  cancelAnimationFrame(animationFrameId);
  canvas.value?.removeEventListener('webglcontextlost', fallBack);
  for (const map of maps.values()) map.dispose();
  stage?.dispose();
  stage = undefined;
});
</script>

<template>
  <div
    ref="root"
    class="solid"
    role="img"
    :aria-label="`The material on a ${view.solid.shape}. The arrow keys turn it.`"
    tabindex="0"
    data-testid="solid"
    :aria-busy="loading"
    @pointerdown.left="root?.setPointerCapture($event.pointerId)"
    @pointermove="drag"
    @wheel.prevent.stop="zoomBy(Math.exp(-clamp($event.deltaY, -60, 60) / 300))"
    @keydown="press"
    @dblclick="Object.assign(orbit, FIRST_ORBIT)"
  >
    <canvas ref="canvas" />
  </div>
</template>

<style scoped>
.solid {
  position: absolute;
  inset: 0;
  outline-offset: -2px;
}

/* The flat view takes a drag on any canvas for a pan. */
canvas {
  display: block;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
</style>
