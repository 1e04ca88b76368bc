<script setup lang="ts">
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import PanelSection from '../controls/PanelSection.vue';
import { useEditing } from '../stores/editing';
import EnginePicker from './EnginePicker.vue';
import ParameterControl from './ParameterControl.vue';
import { appliesNow, parametersOfOperation } from './parameters';
import PresetMenu from './PresetMenu.vue';
import SeedControl from './SeedControl.vue';
import { isSeeded } from './seeds';
import StepHeader from './StepHeader.vue';

const { step, omit = [] } = defineProps<{
  step: Step;
  /** Parameters that the workspace has controls of its own for. */
  omit?: string[];
  /** This step uses no randomness, though its operation can take a seed. */
  seedless?: boolean;
  /** Asked before the step is drawn. It tells the user what is missing. */
  isReady?: () => Promise<boolean>;
  noticesApart?: boolean;
}>();
const editing = useEditing();

const shown = computed(() =>
  parametersOfOperation(step.operation).filter(
    (parameter) =>
      !omit.includes(parameter.name) &&
      !['ratios', 'perPicture', 'strokes', 'offset', 'lines'].includes(parameter.kind) &&
      appliesNow(parameter, editing.parametersOf(step)),
  ),
);
const basic = computed(() => shown.value.filter(({ advanced }) => !advanced));
const advanced = computed(() => shown.value.filter(({ advanced }) => advanced));
</script>

<template>
  <StepHeader :step="step" :is-ready="isReady" :notices-apart="noticesApart" />
  <slot name="first" />
  <PanelSection title="Settings">
    <template #actions><PresetMenu :step="step" /></template>
    <EnginePicker :step="step" />
    <ParameterControl
      v-for="parameter in basic"
      :key="`${step.operation} ${parameter.name}`"
      :step="step"
      :parameter="parameter"
    />
    <SeedControl v-if="isSeeded(step) && !seedless" :step="step" />
  </PanelSection>
  <slot name="last" />
  <PanelSection v-if="advanced.length > 0" title="Advanced" folded>
    <ParameterControl
      v-for="parameter in advanced"
      :key="`${step.operation} ${parameter.name}`"
      :step="step"
      :parameter="parameter"
    />
  </PanelSection>
</template>
