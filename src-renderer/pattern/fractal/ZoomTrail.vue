<script setup lang="ts">
import { Maximize, ZoomOut } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import type { Fractal } from './fractal';

const SHOWN_DIGITS = 8;

const { fractal } = defineProps<{ fractal: Fractal }>();
const zoom = computed(() => fractal.values.value.zoom);
const base = computed(() => fractal.description.value?.base);
const hidden = computed(() => Math.max(0, zoom.value.length - SHOWN_DIGITS));
</script>

<template>
  <div class="row trail" role="group" aria-label="Zoom address">
    <IconButton :icon="Maximize" label="The whole fractal" :disabled="!zoom" @click="fractal.zoomTo('')" />
    <IconButton :icon="ZoomOut" label="One square out" keys="Backspace" :disabled="!zoom" @click="fractal.zoomOut" />
    <span v-if="hidden > 0" class="hint">…</span>
    <button
      v-for="(digit, i) in [...zoom.slice(hidden)]"
      :key="hidden + i"
      class="button quiet digit"
      :aria-label="`Back to zoom step ${hidden + i + 1}`"
      :data-tip="`Back to zoom step ${hidden + i + 1}`"
      @click="fractal.zoomTo(zoom.slice(0, hidden + i + 1))"
    >
      {{ digit }}
    </button>
    <span v-if="zoom && base" class="hint count" data-tip="Magnification">
      <template v-if="base ** zoom.length < 1e6">×{{ (base ** zoom.length).toLocaleString('en') }}</template>
      <template v-else
        >×{{ base }}<sup>{{ zoom.length }}</sup></template
      >
    </span>
  </div>
</template>

<style scoped>
.trail {
  gap: 0;
}

.digit {
  width: 18px;
  padding: 0;
}

.count {
  margin-left: 6px;
}
</style>
