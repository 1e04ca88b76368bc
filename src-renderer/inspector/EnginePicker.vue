<script setup lang="ts">
import { computed } from 'vue';
import { findOperation, operationsFor } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import ChoiceControl from '../controls/ChoiceControl.vue';
import { useEditing } from '../stores/editing';

const { step } = defineProps<{ step: Step }>();
const editing = useEditing();
const options = computed(() =>
  operationsFor(taskOf(step.operation)).map(({ id, title, summary }) => ({ value: id, label: title, tip: summary })),
);
</script>

<template>
  <div v-if="options.length > 1" class="row">
    <span class="grow" :data-tip="findOperation(step.operation).summary">Engine</span>
    <ChoiceControl
      label="Engine"
      :options="options"
      :model-value="step.operation"
      @update:model-value="editing.changeStep(step, { operation: $event }, 'Engine')"
    />
  </div>
  <p v-else class="hint">{{ findOperation(step.operation).summary }}</p>
</template>
