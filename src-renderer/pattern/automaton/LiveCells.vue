<script setup lang="ts">
import { useParentElement } from '@vueuse/core';
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import { forEachCellUnder } from '#core/generators/automata/brush';
import { hexRowShift } from '#core/generators/automata/census';
import { isPlainSquares, paintCells, pictureSize, type CellStyle } from '#core/generators/automata/paint';
import type { Rule } from '#core/generators/automata/rules/rule';
import type { CellStroke } from '#core/generators/automata/settings';
import { stateShades } from '#core/generators/automata/shades';
import type { Camera } from '../../canvas/camera';
import { layOut, type Repeat } from '../../canvas/scene';
import { useSharpCanvas } from '../../canvas/sharp-canvas';
import type { CellFrame } from './requests';

/** Draws the player's current frame over the step's stored result. */
const { frame, rule, look, pending, camera, repeat } = defineProps<{
  frame: CellFrame;
  rule: Rule;
  look: CellStyle;
  /** Strokes that the frame does not include yet. */
  pending: CellStroke[];
  camera: Camera;
  repeat: Repeat;
}>();

const canvas = useTemplateRef('canvas');
const { pixelRatio, fit } = useSharpCanvas(useParentElement());
const offscreen = new OffscreenCanvas(1, 1);
let pixels = new ImageData(1, 1);

/** Pixels per cell offscreen: one for plain squares, which the canvas enlarges, and else no more than on screen. */
const cellSize = computed(() => {
  const onScreen = Math.ceil(look.cellSize * camera.view.value.zoom * pixelRatio.value);
  return isPlainSquares(look) ? 1 : Math.min(look.cellSize, Math.max(2, onScreen));
});

const painted = computed(() => {
  const drawn = { ...look, cellSize: cellSize.value };
  const { width, height } = pictureSize(frame.view, drawn);
  if (pixels.width !== width || pixels.height !== height) {
    pixels = new ImageData(width, height);
    Object.assign(offscreen, { width, height });
  }
  paintCells(withPending(), frame.view, drawn, new Uint32Array(pixels.data.buffer));
  offscreen.getContext('2d')?.putImageData(pixels, 0, 0);
  return { offscreen };
});

function withPending(): Uint8Array {
  const { view } = frame;
  const shades = pending.length > 0 ? frame.shades.slice() : frame.shades;
  for (const stroke of pending) {
    const shade = stateShades(rule)[Math.min(stroke.state, rule.states - 1)];
    forEachCellUnder(stroke, look.staggered, (x, y) => {
      const column = x - view.x - (look.staggered ? hexRowShift(y) : 0);
      const row = y - view.y;
      if (column >= 0 && column < view.width) shades[row * view.width + column] = shade;
    });
  }
  return shades;
}

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context) return;
  const ratio = pixelRatio.value;
  fit(context.canvas);
  const { x, y, zoom } = camera.view.value;
  const size = pictureSize(frame.view, look);
  const { bounds, copies } = layOut(size, repeat);
  const onCanvas = (left: number, top: number, { width, height }: typeof size): [number, number, number, number] => {
    const [x0, x1] = [left, left + width].map((at) => Math.round(x * ratio + at * zoom * ratio));
    const [y0, y1] = [top, top + height].map((at) => Math.round(y * ratio + at * zoom * ratio));
    return [x0, y0, x1 - x0, y1 - y0];
  };
  context.reset();
  context.rect(...onCanvas(bounds.x, bounds.y, bounds));
  context.clip();
  context.imageSmoothingEnabled = look.cellSize * zoom * ratio < (isPlainSquares(look) ? 2 : 2 * cellSize.value);
  for (const copy of copies) context.drawImage(painted.value.offscreen, ...onCanvas(copy.x, copy.y, size));
});
</script>

<template>
  <canvas ref="canvas" data-testid="live-cells" :data-step="frame.settings.steps" />
</template>

<style scoped>
canvas {
  position: absolute;
  inset: 0;
}
</style>
