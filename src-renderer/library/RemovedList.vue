<script setup lang="ts">
import { Undo2 } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import PanelSection from '../controls/PanelSection.vue';
import { useLibrary } from '../stores/library';

const library = useLibrary();
</script>

<template>
  <PanelSection class="removed" :title="`Removed (${library.removed.length})`" folded>
    <div v-for="{ item, others } in library.removed" :key="item.id" class="row">
      <div class="grow">
        <div class="clip">{{ item.name }}</div>
        <div v-if="others > 0" class="hint">and {{ others }} more</div>
      </div>
      <IconButton :icon="Undo2" :label="`Restore ${item.name}`" @click="library.restore(item)" />
    </div>
    <button class="button" @click="library.emptyRemoved">Empty…</button>
  </PanelSection>
</template>

<style scoped>
details.removed {
  flex: none;
  max-height: 40%;
  overflow-y: auto;
  border-top: 1px solid var(--line);
  border-bottom: none;
}
</style>
