<script setup lang="ts">
import { Box, Circle, Cylinder, Square } from '@lucide/vue';
import RangeSlider from '../../controls/RangeSlider.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { tileSourceOfMap } from '../scene';
import { useView } from '../view';

const view = useView();

const SHAPES = [
  { value: 'plane', label: 'Plane', icon: Square },
  { value: 'sphere', label: 'Sphere', icon: Circle },
  { value: 'cube', label: 'Cube', icon: Box },
  { value: 'cylinder', label: 'Cylinder', icon: Cylinder },
] as const;
</script>

<template>
  <SegmentedChoice v-model="view.solid.shape" label="Shape" :options="SHAPES" />
  <select v-model="view.solid.repeat" class="field" aria-label="Repeats" data-tip="How often the material repeats">
    <option v-for="count in [1, 2, 3, 4, 6, 8]" :key="count" :value="count">{{ count }} ×</option>
  </select>
  <div v-if="view.material && tileSourceOfMap(view.material, 'height')" class="row">
    <span class="hint">Displacement</span>
    <RangeSlider
      class="slider"
      label="Displacement"
      :value="view.solid.displacement"
      :min="0"
      :max="1"
      :step="0.01"
      @input="view.solid.displacement = $event"
    />
  </div>
</template>

<style scoped>
select {
  width: auto;
}

.row > .slider {
  width: 90px;
}
</style>
