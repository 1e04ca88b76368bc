<script setup lang="ts">
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import PanelSection from '../controls/PanelSection.vue';
import ParameterControl from '../inspector/ParameterControl.vue';
import { parametersOfOperation } from '../inspector/parameters';
import { PAINT_PARAMETERS } from './painting';

const { step } = defineProps<{ step: Step }>();
const shown = computed(() =>
  parametersOfOperation(step.operation).filter(({ name }) => PAINT_PARAMETERS.includes(name)),
);
</script>

<template>
  <PanelSection title="Painting">
    <ParameterControl v-for="parameter in shown" :key="parameter.name" :step="step" :parameter="parameter" />
  </PanelSection>
</template>
