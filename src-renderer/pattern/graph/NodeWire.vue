<script setup lang="ts">
import { BaseEdge, getBezierPath, getSmoothStepPath, Position } from '@vue-flow/core';
import { computed } from 'vue';
import { PITCH } from './arrange';

const ends = defineProps<{ sourceX: number; sourceY: number; targetX: number; targetY: number }>();

/** A wire that runs right to left is routed around its node, through the gap between two rows. */
const path = computed(() => {
  const line = { ...ends, sourcePosition: Position.Right, targetPosition: Position.Left };
  if (ends.targetX > ends.sourceX) return getBezierPath(line)[0];
  const gap = ends.targetY < ends.sourceY - PITCH.y / 2 ? -PITCH.y / 2 : PITCH.y / 2;
  return getSmoothStepPath({ ...line, centerY: ends.sourceY + gap - 2, offset: 12, borderRadius: 10 })[0];
});
</script>

<template>
  <BaseEdge :path="path" />
</template>
