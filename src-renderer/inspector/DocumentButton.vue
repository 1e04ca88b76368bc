<script setup lang="ts">
import type { Parameter } from '#core/operations/parameters';
import { messageOf } from '#core/work/errors';
import { pickText } from '../host/files';
import { useNotices } from '../stores/notices';

const { parameter } = defineProps<{ parameter: Parameter }>();
const emit = defineEmits<{ load: [value: unknown] }>();
const notices = useNotices();

async function choose(): Promise<void> {
  const file = await pickText(parameter.extensions);
  try {
    if (file) emit('load', await parameter.read?.(file.text));
  } catch (error) {
    notices.fail(`${file?.name}: ${messageOf(error)}`);
  }
}
</script>

<template>
  <button class="button" :aria-label="`Load ${parameter.title}`" @click="choose">Load…</button>
</template>
