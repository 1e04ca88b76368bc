<script setup lang="ts">
import { Handle, Position } from '@vue-flow/core';
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import type { GraphNode } from '#core/operations/graph/document';
import { NODE_KINDS } from '#core/operations/graph/kinds/index';
import { titleOf } from './graph';
import type { NodeThumbnail } from './thumbnails';

/** The slot takes the place of the thumbnail. */
const { node, thumbnail } = defineProps<{ node: GraphNode; thumbnail?: NodeThumbnail }>();
const canvas = useTemplateRef('canvas');
const ports = computed(() => Object.entries(NODE_KINDS[node.kind].ports));

const range = computed(() => {
  const ends = thumbnail ? [thumbnail.lowest, thumbnail.highest] : [];
  const short = (value: number) => (Math.abs(value) < 1e4 ? String(Number(value.toFixed(2))) : value.toExponential(0));
  return [...new Set(ends.map(short))].join(' to ');
});

watchPostEffect(() => {
  if (!canvas.value || !thumbnail) return;
  const { width, height, greys } = thumbnail;
  const image = new ImageData(width, height);
  const bytes = atob(greys);
  for (let i = 0; i < image.data.length; i++) image.data[i] = i % 4 === 3 ? 255 : bytes.charCodeAt(i >> 2);
  Object.assign(canvas.value, { width, height }).getContext('2d')?.putImageData(image, 0, 0);
});
</script>

<template>
  <div class="card">
    <p class="clip title">{{ titleOf(node) }}</p>
    <div class="picture">
      <slot><canvas ref="canvas" /></slot>
      <Handle
        v-for="([port, title], index) in ports"
        :id="port"
        :key="port"
        type="target"
        :position="Position.Left"
        :style="{ top: `${(100 * (index + 0.5)) / ports.length}%` }"
      >
        <span v-if="title !== 'Input'" class="port">{{ title }}</span>
      </Handle>
      <Handle v-if="node.kind !== 'result'" id="output" type="source" :position="Position.Right" />
    </div>
    <p class="row hint facts">
      <span class="clip grow">{{ node.title && NODE_KINDS[node.kind].title }}</span>
      {{ range }}
    </p>
  </div>
</template>

<style scoped>
.card {
  width: 132px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--raised);
}

.title {
  padding: 3px 6px;
  font-weight: 600;
}

.picture {
  position: relative;
  display: grid;
  grid-template: 80px / minmax(0, 1fr);
  background: var(--field);
}

.picture :deep(:is(canvas, img)) {
  width: 100%;
  height: 100%;
  object-fit: cover;
}

.facts {
  height: 20px;
  padding: 0 6px;
  font-size: 10px;
  white-space: nowrap;
}

.vue-flow__handle {
  width: 13px;
  height: 13px;
  border: 2px solid var(--raised);
  border-radius: 50%;
  background: var(--muted);
  box-shadow: 0 0 0 1px var(--edge);
}

/* A larger target than the dot. */
.vue-flow__handle::before {
  content: '';
  position: absolute;
  inset: -8px;
}

.vue-flow__handle:is(:hover, .connecting) {
  background: var(--accent);
}

.port {
  position: absolute;
  top: -3px;
  left: 13px;
  padding: 0 4px;
  border-radius: 3px;
  background: var(--raised);
  font-size: 10.5px;
  white-space: nowrap;
  pointer-events: none;
}
</style>
