<script setup lang="ts">
import { Grid2x2, Grid3x3, Maximize, Minus, Plus, Square } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../controls/IconButton.vue';
import SegmentedChoice from '../controls/SegmentedChoice.vue';
import { roleTitle } from '../library/roles';
import { keysOf } from '../shell/keys';
import { reliefRoleOf } from './painter';
import SolidControls from './solid/SolidControls.vue';
import { useView } from './view';

const view = useView();

const REPEATS = [
  { value: 'single', label: 'Show once', icon: Square },
  { value: 'grid', label: 'Repeat 3 × 3', icon: Grid3x3 },
  { value: 'offset', label: 'Offset by half, so that the borders meet in the middle', icon: Grid2x2 },
] as const;

const maps = computed(() => [
  { value: 'lead', label: roleTitle(view.material?.role ?? 'color') },
  ...Object.keys(view.material?.maps ?? {}).map((role) => ({ value: role, label: roleTitle(role) })),
  ...(reliefRoleOf(view.material) ? [{ value: 'lit', label: 'Lit' }] : []),
  { value: '3d', label: '3D' },
]);
const map = computed({
  get: () => (maps.value.some(({ value }) => value === view.map) ? view.map : 'lead'),
  set: (value) => (view.map = value),
});
const percent = computed(() => Math.round(100 * (view.camera?.view.value.zoom ?? 1) * devicePixelRatio));
</script>

<template>
  <select v-if="view.material?.maps" v-model="map" class="field" aria-label="Map to show">
    <option v-for="{ value, label } in maps" :key="value" :value="value">{{ label }}</option>
  </select>
  <SolidControls v-if="view.isSolid" />
  <SegmentedChoice v-else v-model="view.repeat" label="Repeat" :options="REPEATS" />
  <div v-if="!view.isSolid" class="row zoom">
    <IconButton :icon="Minus" label="Zoom out" :keys="keysOf('Mod+-')" @click="view.zoomBy(-1)" />
    <button class="button quiet" data-tip="Actual pixels" :data-keys="keysOf('Mod+1')" @click="view.zoomActual">
      {{ percent }}%
    </button>
    <IconButton :icon="Plus" label="Zoom in" :keys="keysOf('Mod+=')" @click="view.zoomBy(1)" />
    <IconButton :icon="Maximize" label="Fit in the window" :keys="keysOf('Mod+0')" @click="view.zoomFit" />
  </div>
</template>

<style scoped>
select {
  width: auto;
}

.zoom {
  gap: 0;
}

.zoom > .button:not(.square) {
  width: 48px;
  padding: 0;
  font-variant-numeric: tabular-nums;
}
</style>
