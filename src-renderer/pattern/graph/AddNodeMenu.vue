<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { GROUPS } from '#core/operations/graph/kinds/index';
import DropMenu from '../../controls/DropMenu.vue';
import MenuItem from '../../controls/MenuItem.vue';

defineEmits<{ add: [kind: string] }>();
</script>

<template>
  <DropMenu class="node-menu">
    <template #trigger
      ><button class="button"><Plus />Add node</button></template
    >
    <div v-for="(kinds, group) in GROUPS" :key="group" role="group" :aria-label="group">
      <div class="menu-item heading" aria-hidden="true">{{ group }}</div>
      <MenuItem
        v-for="({ title, description }, kind) in kinds"
        :key="kind"
        :label="title"
        :data-tip="description"
        @select="$emit('add', kind)"
      />
    </div>
  </DropMenu>
</template>

<style>
.menu.node-menu {
  display: grid;
  grid-template-columns: repeat(4, auto);
  max-width: none;
}
</style>
