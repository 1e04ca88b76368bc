<script setup lang="ts">
import { onUnmounted } from 'vue';
import type { Step } from '#core/project/document';
import { useView } from '../../canvas/view';
import PanelSection from '../../controls/PanelSection.vue';
import { marking, useMarks } from './marks';

const { step } = defineProps<{ step: Step }>();
const view = useView();
const kinds = useMarks(() => step);

function toggle(name: 'low' | 'high'): void {
  marking.value = marking.value === name ? undefined : name;
  if (view.isSolid) view.map = 'lit';
}

onUnmounted(() => (marking.value = undefined));
</script>

<template>
  <PanelSection title="Correct the guess">
    <div class="row">
      <button
        v-for="{ name, icon } in kinds"
        :key="name"
        class="button grow"
        :aria-pressed="marking === name"
        :data-tip="`Click a place in the picture, and all of its colour lies ${name}`"
        @click="toggle(name)"
      >
        <component :is="icon" />Mark {{ name }}
      </button>
    </div>
  </PanelSection>
</template>
