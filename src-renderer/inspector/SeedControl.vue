<script setup lang="ts">
import { Dices } from '@lucide/vue';
import { DEFAULT_SEED, MAX_SEED } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import NumberInput from '../controls/NumberInput.vue';
import { useShortcuts } from '../shell/keys';
import { useEditing } from '../stores/editing';
import { seedAfter } from './seeds';

const { step } = defineProps<{ step: Step }>();
const editing = useEditing();

const setSeed = (seed = DEFAULT_SEED) => editing.changeStep(step, { seed }, 'Seed');
const next = () => setSeed(seedAfter(step.seed));

useShortcuts({ N: next });
</script>

<template>
  <div class="row">
    <span class="grow" data-tip="The same seed always gives the same picture.">Seed</span>
    <IconButton :icon="Dices" label="Another seed" keys="N" @click="next" />
    <NumberInput label="Seed" :value="step.seed" :min="0" :max="MAX_SEED" integer @change="setSeed" />
  </div>
</template>
