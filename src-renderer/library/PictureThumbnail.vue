<script setup lang="ts">
import { ImageOff } from '@lucide/vue';
import { refDebounced } from '@vueuse/core';
import { computed, ref } from 'vue';
import { middleOf, type Box, type Size } from '#core/numeric/box';
import { clamp } from '../canvas/camera';
import { thumbnailUrl } from '../host/thumbnails';

const { picture, side, around } = defineProps<{
  picture: (Size & { file: string }) | undefined;
  side: number;
  /** The part to show, with some of its surroundings. By default it shows the middle. */
  around?: Box;
}>();

/** A moving slider gives many results a second, and their thumbnails would slow the viewport. */
const DEBOUNCE_MS = 300;

function partOf(size: Size): Box {
  const middle = middleOf(size);
  if (!around) return middle;
  const length = Math.min(middle.width, Math.max(2 * side, 2 * around.width, 2 * around.height));
  const x = clamp(around.x + ((around.width - length) >> 1), 0, size.width - length);
  const y = clamp(around.y + ((around.height - length) >> 1), 0, size.height - length);
  return { x, y, width: length, height: length };
}

const url = computed(() => picture && thumbnailUrl(picture.file, 2 * side, partOf(picture)));
const debouncedUrl = refDebounced(url, DEBOUNCE_MS);
const shown = computed(() => url.value && (debouncedUrl.value ?? url.value));
const failedUrl = ref<string>();
</script>

<template>
  <span class="thumbnail" :style="{ width: `${side}px`, height: `${side}px` }">
    <ImageOff v-if="shown && shown === failedUrl" />
    <img v-else-if="shown" :src="shown" alt="" loading="lazy" draggable="false" @error="failedUrl = shown" />
    <slot v-else />
  </span>
</template>

<style scoped>
.thumbnail {
  display: grid;
  flex: none;
  place-items: center;
  overflow: hidden;
  border-radius: 4px;
  background: var(--hover);
  color: var(--muted);
}

img {
  width: 100%;
  height: 100%;
}
</style>
