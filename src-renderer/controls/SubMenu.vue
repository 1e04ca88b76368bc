<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';

defineProps<{ label: string; disabled?: boolean }>();
</script>

<template>
  <DropdownMenu.Sub>
    <DropdownMenu.SubTrigger class="menu-item" :disabled="disabled"
      >{{ label }}<ChevronRight
    /></DropdownMenu.SubTrigger>
    <DropdownMenu.Portal>
      <DropdownMenu.SubContent class="floating menu" :collision-padding="8"><slot /></DropdownMenu.SubContent>
    </DropdownMenu.Portal>
  </DropdownMenu.Sub>
</template>
