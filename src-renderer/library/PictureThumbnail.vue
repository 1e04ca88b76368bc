<script setup lang="ts">
import { ImageOff } from '@lucide/vue';
import { refDebounced } from '@vueuse/core';
import { computed, ref } from 'vue';
import { middleOf, type Size } from '#core/numeric/box';
import { thumbnailUrl } from '../host/thumbnails';

const { picture, side } = defineProps<{ picture: (Size & { file: string }) | undefined; side: number }>();

/** A moving slider gives many results a second, and their thumbnails would slow the viewport. */
const DEBOUNCE_MS = 300;

const url = computed(() => picture && thumbnailUrl(picture.file, 2 * side, middleOf(picture)));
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
