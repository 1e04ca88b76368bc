<script setup lang="ts">
import { Star } from '@lucide/vue';
import { computed } from 'vue';
import { formatNeighbourhood, type NeighbourhoodSize, type Score } from '#core/engines/learned/rule';

const { scores, chosen } = defineProps<{ scores: Score[]; chosen: NeighbourhoodSize }>();
defineEmits<{ choose: [size: NeighbourhoodSize] }>();

const radii = computed(() => [...new Set(scores.map(({ radius }) => radius))]);
const grid = computed(() => {
  const ranked = scores.toSorted((a, b) => a.bits - b.bits);
  return [...new Set(scores.map(({ rows }) => rows))].map((rows) => ({
    rows,
    cells: radii.value.map((radius) => {
      const rank = ranked.findIndex((score) => score.rows === rows && score.radius === radius);
      return rank < 0 ? undefined : { ...ranked[rank], rank };
    }),
  }));
});
</script>

<template>
  <table>
    <tbody>
      <tr>
        <th scope="col">Rows</th>
        <th v-for="radius in radii" :key="radius" scope="col">{{ 2 * radius + 1 }}</th>
      </tr>
      <tr v-for="{ rows, cells } in grid" :key="rows">
        <th scope="row">{{ rows }}</th>
        <td v-for="(cell, index) in cells" :key="index">
          <button
            v-if="cell"
            :aria-label="`${formatNeighbourhood(cell)}: ${cell.bits.toFixed(3)} bits${cell.rank === 0 ? ', the best' : ''}`"
            :aria-pressed="cell.rows === chosen.rows && cell.radius === chosen.radius"
            :data-tip="`${formatNeighbourhood(cell)} cells: a description length of ${cell.bits.toFixed(4)} bits a cell`"
            :style="{ '--merit': (1 - cell.rank / scores.length) ** 2 }"
            @click="$emit('choose', cell)"
          >
            <Star v-if="cell.rank === 0" />{{ cell.bits.toFixed(3) }}
          </button>
        </td>
      </tr>
    </tbody>
  </table>
  <p class="hint">How far the rule looks, as rows by width. The lowest score explains the sample best.</p>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 2px;
  table-layout: fixed;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}

th {
  font-weight: 400;
  color: var(--muted);
}

th:first-child {
  width: 30px;
}

td {
  padding: 0;
}

button {
  position: relative;
  width: 100%;
  height: 24px;
  padding: 0;
  border: 2px solid transparent;
  border-radius: 4px;
  background: color-mix(in srgb, var(--accent) calc(var(--merit) * 35%), var(--raised));
  cursor: pointer;
}

button:hover {
  border-color: var(--muted);
}

button[aria-pressed='true'] {
  border-color: var(--accent);
  font-weight: 600;
}

button svg.lucide {
  position: absolute;
  top: -7px;
  left: -6px;
  width: 12px;
  height: 12px;
  fill: var(--accent);
  stroke: var(--panel);
}
</style>
