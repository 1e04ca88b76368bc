<script setup lang="ts">
defineProps<{ low?: boolean }>();
</script>

<template>
  <p class="floating" :class="{ low }"><slot /></p>
</template>

<style scoped>
p {
  position: absolute;
  top: 10px;
  left: 50%;
  width: max-content;
  max-width: 90%;
  padding: 5px 12px;
  font-size: 12px;
  translate: -50%;
  pointer-events: none;
}

.low {
  top: auto;
  bottom: 10px;
}
</style>
