<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';

defineProps<{ title?: string; folded?: boolean }>();
</script>

<template>
  <details v-if="folded" class="section">
    <summary class="row heading"><ChevronRight />{{ title }}</summary>
    <div class="stack"><slot /></div>
  </details>
  <section v-else class="section stack">
    <div v-if="title" class="row title">
      <h2 class="heading grow">{{ title }}</h2>
      <slot name="actions" />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.section {
  padding: 12px 14px;
  border-bottom: 1px solid var(--line);
}

.title {
  height: 16px;
}

summary {
  margin: -6px -4px;
  padding: 6px 0;
  border-radius: 4px;
  cursor: pointer;
}

summary:hover {
  color: var(--text);
}

details[open] summary {
  margin-bottom: 4px;
}

details[open] > summary svg {
  rotate: 90deg;
}
</style>
