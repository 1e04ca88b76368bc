<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import type { Parameter } from '#core/operations/parameters';
import IconButton from '../controls/IconButton.vue';
import { tipOf } from './parameters';

const { parameter, value } = defineProps<{ parameter: Parameter; value: unknown }>();
defineEmits<{ reset: [] }>();
const isChanged = computed(() => value !== undefined && JSON.stringify(value) !== JSON.stringify(parameter.default));
</script>

<template>
  <span class="row grow label">
    <span class="clip" :data-tip="tipOf(parameter)">{{ parameter.title }}</span>
    <IconButton v-if="isChanged" :icon="RotateCcw" :label="`Reset ${parameter.title}`" @click="$emit('reset')" />
  </span>
</template>

<style scoped>
.label {
  gap: 2px;
  height: 24px;
}

.label .button {
  width: 22px;
  height: 22px;
  color: var(--muted);
}

.label :deep(svg) {
  width: 12px;
  height: 12px;
}
</style>
