<script setup lang="ts" generic="Key extends string">
import NumberInput from '../controls/NumberInput.vue';

defineProps<{ title: string; labels: Record<Key, string>; values: Record<Key, number>; max: number }>();
defineEmits<{ change: [values: Record<Key, number>] }>();
</script>

<template>
  <div class="numbers" role="group" :aria-label="title">
    <label v-for="[key, label] in Object.entries(labels) as [Key, string][]" :key="key" class="row">
      <span class="hint grow">{{ label }}</span>
      <NumberInput
        :label="label"
        :value="values[key]"
        :min="0"
        :max="max"
        integer
        unit="px"
        @change="$emit('change', { ...values, [key]: $event ?? 0 })"
      />
    </label>
  </div>
</template>

<style scoped>
.numbers {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 4px 16px;
}
</style>
