<script setup lang="ts">
import { computed } from 'vue';
import { DIRECTIONS, type Case, type LearnedRule } from '#core/engines/learned/rule';

/** Draws a case's neighbourhood around the cell that it predicts, rotated to the rule's scan direction. */
const { shown, rule } = defineProps<{ shown: Case; rule: LearnedRule }>();

const view = computed(() => {
  const xs = [-1, 1, ...shown.when.map(({ x }) => x)];
  const left = Math.min(...xs);
  const right = Math.max(...xs);
  const top = Math.max(1, ...shown.when.map(({ up }) => up));
  const side = Math.max(right - left, top) + 1.4;
  const turn = -90 * DIRECTIONS.indexOf(rule.direction);
  return {
    box: `${-side / 2} ${-side / 2} ${side} ${side}`,
    transform: `rotate(${turn}) translate(${-(left + right + 1) / 2} ${(top - 1) / 2})`,
  };
});

/** A neighbour that may have several colours shows a stripe of each. */
const stripes = computed(() =>
  shown.when.flatMap(({ x, up, from, to }) =>
    rule.palette
      .slice(from, to + 1)
      .map((fill, i, { length }) => ({ x: x + i / length, y: -up, width: 1 / length, fill })),
  ),
);
</script>

<template>
  <svg :viewBox="view.box" aria-hidden="true">
    <g :transform="view.transform">
      <rect v-for="(stripe, index) in stripes" :key="index" v-bind="stripe" height="1" shape-rendering="crispEdges" />
      <rect
        v-for="({ x, up }, index) in shown.when"
        :key="index"
        class="outline"
        :x="x"
        :y="-up"
        width="1"
        height="1"
      />
      <circle cx="0.5" cy="0.5" r="0.3" />
    </g>
  </svg>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  aspect-ratio: 1;
}

.outline {
  fill: none;
  stroke: #808080;
  vector-effect: non-scaling-stroke;
}

circle {
  fill: var(--accent);
}
</style>
