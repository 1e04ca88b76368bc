<script setup lang="ts">
import EmptyStage from '../shell/EmptyStage.vue';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useCurrentStep } from '../stores/drafts';
import GrowEditor from './GrowEditor.vue';
import StartFromRule from './learned/StartFromRule.vue';

const step = useCurrentStep('grow');
</script>

<template>
  <GrowEditor v-if="step" :step="step" />
  <WorkspaceFrame v-else>
    <EmptyStage title="Grow a sample"
      >Open, drop or paste a texture, and grow it to any size or make it tile.<template #more
        ><StartFromRule /></template
    ></EmptyStage>
  </WorkspaceFrame>
</template>
