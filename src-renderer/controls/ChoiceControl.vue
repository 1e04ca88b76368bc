<script setup lang="ts" generic="Value extends string">
import { computed } from 'vue';
import SegmentedChoice from './SegmentedChoice.vue';

const { options } = defineProps<{ label: string; options: readonly { value: Value; label: string; tip?: string }[] }>();
const model = defineModel<Value>({ required: true });

/** Options that need more than this become a list. A segment's padding takes about three letters. */
const WIDTH_IN_LETTERS = 23;
const allFit = computed(() => options.reduce((sum, { label }) => sum + label.length + 3, 0) <= WIDTH_IN_LETTERS);
</script>

<template>
  <SegmentedChoice v-if="allFit" v-model="model" class="choice" :label="label" :options="options" />
  <select v-else v-model="model" class="field choice clip" :aria-label="label">
    <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
  </select>
</template>

<style scoped>
.choice {
  flex: none;
  width: 156px;
}
</style>
