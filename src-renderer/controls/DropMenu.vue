<script setup lang="ts">
import { DropdownMenu } from 'reka-ui/namespaced';

/** `trigger` is the button that opens it. Attributes go to the list, a portal that scoped styles do not apply to. */
const { align = 'start' } = defineProps<{ align?: 'start' | 'end' }>();
defineOptions({ inheritAttrs: false });
</script>

<template>
  <DropdownMenu.Root :modal="false">
    <DropdownMenu.Trigger as-child><slot name="trigger" /></DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content
        v-bind="$attrs"
        class="floating menu"
        :align="align"
        :side-offset="4"
        :collision-padding="8"
      >
        <slot />
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
</template>
