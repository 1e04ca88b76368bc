<script setup lang="ts">
import { computed } from 'vue';
import type { Step } from '#core/project/document';
import PanelSection from '../controls/PanelSection.vue';
import ParameterControl from '../inspector/ParameterControl.vue';
import { parametersOfOperation } from '../inspector/parameters';
import PictureSlots from '../inspector/PictureSlots.vue';
import { useStudio } from '../stores/studio';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();

const names = computed(() => step.inputs.textures.map((id) => studio.item(id)?.name));
const strength = computed(() => parametersOfOperation(step.operation).find(({ name }) => name === 'guideStrength'));
</script>

<template>
  <PanelSection title="Guide">
    <PictureSlots :step="step" port="guide" add="Follow a pattern" />
    <template v-if="step.inputs.guide?.length">
      <p class="hint">Dark parts get {{ names[0] }}, and light parts {{ names.at(-1) }}.</p>
      <ParameterControl v-if="strength" :step="step" :parameter="strength" />
    </template>
  </PanelSection>
</template>
