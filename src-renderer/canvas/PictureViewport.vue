<script setup lang="ts">
import { Sun } from '@lucide/vue';
import { computed, defineAsyncComponent, onMounted, onUnmounted, ref, useTemplateRef, watch, watchEffect } from 'vue';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';
import { clamp, createCamera } from './camera';
import DragHandle from './DragHandle.vue';
import { useNavigation } from './navigation';
import { createContext, Painter, reliefRoleOf, type Frame } from './painter';
import { layOut, tileSourceOfMap, type Scene, type VisibleRegion } from './scene';
import { useSharpCanvas } from './sharp-canvas';
import { useView } from './view';

// Loaded on demand, as three.js is large.
const SolidView = defineAsyncComponent(() => import('./solid/SolidView.vue'));

const { scene } = defineProps<{ scene: Scene }>();
/** `complete` follows each frame that had all its tiles. */
const emit = defineEmits<{ complete: [visible: VisibleRegion | undefined] }>();

const view = useView();
const studio = useStudio();
const root = useTemplateRef('root');
const canvas = useTemplateRef('canvas');
const { width, height, pixelRatio, fit } = useSharpCanvas(root);
const repeat = computed(() => view.repeat);
const camera = createCamera(
  () => layOut(scene.sheet, repeat.value).bounds,
  () => ({ width: width.value, height: height.value }),
);
const { panning } = useNavigation(root, camera);
const isLit = computed(() => view.map === 'lit' && reliefRoleOf(scene.material) !== undefined);
const loading = ref(true);
/** The picture that the last complete frame showed. */
const shownFile = ref<string>();

const frame = computed<Frame>(() => {
  const { x, y, zoom } = camera.view.value;
  const ratio = pixelRatio.value;
  const picture = (scene.material && tileSourceOfMap(scene.material, view.map)) ?? scene.picture;
  const placement = { x: Math.round(x * ratio), y: Math.round(y * ratio), scale: zoom * ratio };
  return {
    scene: { ...scene, picture },
    placement,
    repeat: repeat.value,
    light: isLit.value ? view.light : undefined,
  };
});

let painter: Painter | undefined;
let animationFrameId = 0;

function paint(): void {
  animationFrameId = 0;
  if (!canvas.value || !painter || width.value === 0) return;
  fit(canvas.value);
  if (view.isSolid) {
    loading.value = false;
    return emit('complete', undefined);
  }
  loading.value = !painter.paint(frame.value);
  shownFile.value = scene.liveOverlay?.name ?? painter.displayedFile;
  if (!loading.value) emit('complete', painter.visibleRegionOf(frame.value));
}

function requestPaint(): void {
  animationFrameId ||= requestAnimationFrame(paint);
}

/** Says nothing while a file is missing, because a banner already reports that. */
function report(error: unknown): void {
  if (!studio.project?.missing.length) useNotices().fail(error);
}

function moveLight({ x, y }: { x: number; y: number }): void {
  view.light = { x: clamp(x / width.value, 0.02, 0.98), y: clamp(y / height.value, 0.02, 0.98) };
}

watch([frame, width, height, () => view.isSolid], requestPaint);
// Request a new picture's tiles at once, without waiting for the next animation frame.
watch(
  () => frame.value.scene.picture?.file,
  () => view.isSolid || painter?.prefetch(frame.value.scene.picture),
);
watch([() => scene.subject, repeat], camera.fit);
watch(
  () => scene.subject,
  () => painter?.clear(),
  { flush: 'pre' },
);

// Retry the tiles that failed when a missing file comes back.
watch(
  () => studio.project?.missing.length,
  () => {
    painter?.clear();
    requestPaint();
  },
);

onMounted(() => {
  painter = new Painter(createContext(canvas.value ?? undefined), requestPaint, report);
  view.camera = camera;
  watchEffect(() => {
    // A job's preview has no maps, so the 3D view keeps the last material until the result comes.
    if (!view.isSolid || !scene.picture?.file.startsWith('preview/')) view.material = scene.material;
  });
});

onUnmounted(() => {
  cancelAnimationFrame(animationFrameId);
  painter?.clear();
  if (view.camera === camera) view.camera = view.material = undefined;
});
</script>

<template>
  <div
    ref="root"
    class="viewport"
    :class="{ panning }"
    role="group"
    aria-label="Picture"
    tabindex="0"
    data-entry
    data-testid="viewport"
    :aria-busy="loading"
    :data-file="shownFile"
    :data-view="`${camera.view.value.x} ${camera.view.value.y} ${camera.view.value.zoom}`"
  >
    <canvas v-show="!view.isSolid" ref="canvas" />
    <SolidView v-if="view.isSolid && view.material" :material="view.material" @failure="report" />
    <slot v-else :camera="camera" :repeat="repeat" :width="width" />
    <DragHandle
      v-if="isLit || view.isSolid"
      label="Light"
      class="light"
      :at="{ x: view.light.x * width, y: view.light.y * height }"
      @move="moveLight"
    >
      <Sun />
    </DragHandle>
  </div>
</template>

<style scoped>
.viewport {
  position: absolute;
  inset: 0;
  overflow: clip;
  outline: none;
  cursor: grab;
  touch-action: none;
}

/* Drawn over the canvas, which would hide an ordinary focus outline. */
[data-keyboard] .viewport:focus::after {
  content: '';
  position: absolute;
  inset: 0;
  border: 2px solid var(--accent);
  pointer-events: none;
}

.panning > :deep(*) {
  cursor: grabbing;
}

.panning :deep(.brush-ring) {
  display: none;
}

canvas {
  display: block;
}

.viewport .light {
  width: 28px;
  height: 28px;
}
</style>
