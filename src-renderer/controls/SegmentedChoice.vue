<script setup lang="ts" generic="Value extends string">
import { useId, type Component } from 'vue';

defineProps<{
  label: string;
  /** An option with an icon shows only that. */
  options: readonly {
    value: Value;
    label: string;
    icon?: Component;
    tip?: string;
    keys?: string;
    disabled?: boolean;
  }[];
}>();
const model = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <div class="segments" role="radiogroup" :aria-label="label">
    <label
      v-for="option in options"
      :key="option.value"
      :data-tip="option.tip ?? (option.icon && option.label)"
      :data-keys="option.keys"
    >
      <input
        v-model="model"
        type="radio"
        :name="name"
        :value="option.value"
        :disabled="option.disabled"
        :aria-label="option.label"
      />
      <component :is="option.icon" v-if="option.icon" />
      <span v-else class="clip">{{ option.label }}</span>
    </label>
  </div>
</template>

<style scoped>
.segments {
  display: flex;
  gap: 2px;
  height: var(--control);
  padding: 2px;
  border-radius: var(--radius);
  background: light-dark(#e2e2e2, var(--field));
}

label {
  position: relative;
  display: flex;
  flex: 1 1 auto;
  align-items: center;
  justify-content: center;
  min-width: 0;
  padding: 0 8px;
  border-radius: 4px;
  color: var(--muted);
}

label:has(svg) {
  padding: 0 5px;
}

input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  opacity: 0;
  cursor: pointer;
}

label:hover,
label:has(:checked) {
  color: var(--text);
}

label:has(:checked) {
  background: light-dark(#fff, #444);
  box-shadow: 0 1px 2px rgb(0 0 0 / 0.2);
}

label:has(:focus-visible) {
  outline: 2px solid var(--accent);
}

label:has(:disabled) {
  opacity: 0.4;
  pointer-events: none;
}
</style>
