<script setup lang="ts">
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import PanelSection from '../controls/PanelSection.vue';
import { useShortcuts } from '../shell/keys';
import { useStudio } from '../stores/studio';
import { useHeal } from './store';

const { step } = defineProps<{ step: Step }>();
const heal = useHeal();
const studio = useStudio();

/** How far Grow and Shrink move the mask's edge. It scales with the photo, so it looks alike at any resolution. */
const pixels = computed(() => {
  const { width = 0, height = 0 } = studio.picture(step.inputs.photo[0]) ?? {};
  return Math.max(2, Math.round(Math.max(width, height) / 400));
});
const isEmpty = computed(() => !step.masks.mask);
const invert = () => heal.changeMask('mask', { kind: 'invert' }, 'Invert mask');

useShortcuts({ I: invert });
</script>

<template>
  <PanelSection title="Mask">
    <div class="actions" role="group" aria-label="Mask">
      <button
        class="button"
        :disabled="isEmpty"
        :data-tip="`Widen the mask by ${pixels} px`"
        @click="heal.changeMask('mask', { kind: 'grow', pixels }, 'Grow mask')"
      >
        Grow
      </button>
      <button
        class="button"
        :disabled="isEmpty"
        :data-tip="`Narrow the mask by ${pixels} px`"
        @click="heal.changeMask('mask', { kind: 'grow', pixels: -pixels }, 'Shrink mask')"
      >
        Shrink
      </button>
      <button class="button" data-tip="Swap what goes and what stays" data-keys="I" @click="invert">Invert</button>
      <button
        class="button"
        data-tip="A picture in which white, or paint on transparency, marks the hole"
        @click="heal.loadMask('mask')"
      >
        Load…
      </button>
      <button
        class="button"
        data-tip="Mark the photo’s transparent pixels"
        @click="heal.changeMask('mask', { kind: 'transparent' }, 'Mask transparency')"
      >
        From alpha
      </button>
      <button class="button" :disabled="isEmpty" @click="heal.changeMask('mask', { kind: 'clear' }, 'Clear mask')">
        Clear
      </button>
    </div>
  </PanelSection>
</template>

<style scoped>
.actions {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 4px;
}

.button {
  padding: 0;
}
</style>
