<script setup lang="ts">
/** The slot is the picture. */
defineProps<{ label: string }>();
</script>

<template>
  <button type="button" class="card">
    <slot /><span class="clip">{{ label }}</span>
  </button>
</template>

<style scoped>
.card {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 5px;
  padding: 6px;
  border: none;
  border-radius: 8px;
  background: none;
  cursor: pointer;
  /* Room for the heading above it. */
  scroll-margin: 40px;
}

.card:hover {
  background: var(--hover);
}

.card[aria-pressed='true'] {
  background: var(--accent-wash);
  box-shadow: inset 0 0 0 2px var(--accent);
}
</style>
