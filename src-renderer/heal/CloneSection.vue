<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import { findOperation } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import PanelSection from '../controls/PanelSection.vue';
import NumberParameter from '../inspector/NumberParameter.vue';
import { parametersOfOperation } from '../inspector/parameters';
import { useClone } from './clone';
import { useHeal } from './store';

const { operation } = defineProps<{ step: Step; operation: string }>();
const heal = useHeal();
const clone = useClone();

const named = (name: string) => parametersOfOperation(operation).find((candidate) => candidate.name === name);
const snapping = computed(() => named('fromSnap'));
const sliders = computed(() =>
  (['hardness', 'opacity'] as const).flatMap((name) => {
    const parameter = named(name);
    return parameter?.kind === 'number' ? [{ name, parameter }] : [];
  }),
);
</script>

<template>
  <PanelSection :title="findOperation(operation).title">
    <p class="hint">{{ findOperation(operation).summary }}</p>
    <button
      class="button"
      :aria-pressed="clone.isPicking"
      data-tip="The next click sets it"
      data-keys="Alt+click"
      @click="clone.wantsSource = !clone.wantsSource"
    >
      <Crosshair />Set the source
    </button>
    <label
      class="row"
      data-tip="The source moves along with the brush from stroke to stroke. Otherwise each stroke starts at the source point."
    >
      <span class="grow">Aligned</span><input v-model="clone.aligned" type="checkbox" />
    </label>
    <label v-if="operation === 'clone.heal' && snapping" class="row" :data-tip="snapping.description">
      <span class="grow">{{ snapping.title }}</span><input v-model="clone.snaps" type="checkbox" />
    </label>
    <NumberParameter
      v-for="{ name, parameter } in sliders"
      :key="name"
      :parameter="parameter"
      :value="clone.options[name]"
      @slide="clone.options[name] = $event"
      @set="clone.options[name] = $event ?? Number(parameter.default)"
    />
    <button
      v-if="taskOf(step.operation) === 'clone'"
      class="button"
      data-tip="Move, turn or soften it"
      @click="heal.steer('from')"
    >
      Adjust this stroke
    </button>
  </PanelSection>
</template>
