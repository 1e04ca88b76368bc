<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = undefined } = defineProps<{ icon: Component; label: string; keys?: string; pressed?: boolean }>();
</script>

<template>
  <button
    type="button"
    class="button quiet square"
    :aria-label="label"
    :aria-pressed="pressed"
    :data-tip="label"
    :data-keys="keys"
  >
    <component :is="icon" />
  </button>
</template>
