<script setup lang="ts">
import type { Parameter } from '#core/operations/parameters';
import ChoiceControl from '../controls/ChoiceControl.vue';

defineProps<{ parameter: Parameter & { kind: 'switch' | 'choice' }; value: unknown }>();
defineEmits<{ set: [value: unknown] }>();
</script>

<template>
  <ChoiceControl
    v-if="parameter.kind === 'choice'"
    :label="parameter.title"
    :options="parameter.choices.map((choice) => ({ value: choice, label: parameter.labels?.[choice] ?? choice }))"
    :model-value="String(value ?? parameter.default)"
    @update:model-value="$emit('set', $event)"
  />
  <ChoiceControl
    v-else-if="parameter.whenUnset"
    :label="parameter.title"
    :options="[
      { value: 'undefined', label: parameter.whenUnset },
      { value: 'true', label: 'On' },
      { value: 'false', label: 'Off' },
    ]"
    :model-value="String(value ?? undefined)"
    @update:model-value="$emit('set', $event === 'undefined' ? undefined : $event === 'true')"
  />
  <input
    v-else
    type="checkbox"
    role="switch"
    :aria-label="parameter.title"
    :checked="value === true"
    @change="$emit('set', !value)"
  />
</template>
