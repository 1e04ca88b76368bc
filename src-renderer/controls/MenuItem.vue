<script setup lang="ts">
import { DropdownMenu } from 'reka-ui/namespaced';

/** The slot follows the label, at the far end. */
defineProps<{ label: string; disabled?: boolean }>();
defineEmits<{ select: [] }>();
</script>

<template>
  <DropdownMenu.Item class="menu-item" :disabled="disabled" @select="$emit('select')">
    <span class="clip">{{ label }}</span><slot />
  </DropdownMenu.Item>
</template>
