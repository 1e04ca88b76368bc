<script setup lang="ts">
import type { Parameter } from '#core/operations/parameters';
import { pickText } from '../host/files';

const { parameter } = defineProps<{ parameter: Parameter }>();
const emit = defineEmits<{ load: [value: unknown] }>();

async function choose(): Promise<void> {
  const value = await pickText(parameter.extensions ?? [], (text) => parameter.read?.(text));
  if (value !== undefined) emit('load', value);
}
</script>

<template>
  <button class="button" :aria-label="`Load ${parameter.title}`" @click="choose">Load…</button>
</template>
