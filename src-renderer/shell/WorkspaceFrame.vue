<script setup lang="ts">
import VariationStrip from '../variations/VariationStrip.vue';
import { useSelection } from '../stores/selection';
import { useVariations } from '../variations/store';

const selection = useSelection();
const variations = useVariations();
</script>

<template>
  <main class="centre">
    <div v-if="$slots.toolbar" class="row toolbar" data-panel><slot name="toolbar" /></div>
    <div class="desk">
      <div class="stage" data-panel><slot /></div>
      <VariationStrip
        v-if="selection.step && variations.kind"
        :key="variations.kind"
        :step="selection.step"
        :kind="variations.kind"
      />
    </div>
  </main>
  <aside v-if="$slots.inspector" class="inspector" aria-label="Settings" data-panel><slot name="inspector" /></aside>
</template>

<style scoped>
.centre,
.desk {
  position: relative;
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}

.toolbar {
  flex-wrap: wrap;
  gap: 4px 8px;
  padding: 6px 8px;
  border-bottom: 1px solid var(--line);
}

.stage {
  position: relative;
  flex: 1;
  min-height: 0;
  background: var(--stage);
}

.inspector {
  flex: none;
  width: clamp(288px, 18vw, 340px);
  overflow-y: auto;
  /* Clear of the step's header, which stays on top. */
  scroll-padding-block: 52px 12px;
  border-left: 1px solid var(--line);
}
</style>
