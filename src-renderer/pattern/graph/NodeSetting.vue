<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Graph, GraphNode, Slider } from '#core/operations/graph/document';
import { setSetting } from '#core/operations/graph/edits';
import { settingsOf } from '#core/operations/graph/kinds/index';
import ChoiceParameter from '../../inspector/ChoiceParameter.vue';
import NumberParameter from '../../inspector/NumberParameter.vue';
import ParameterLabel from '../../inspector/ParameterLabel.vue';
import { useResetValues } from '../../inspector/reset-values';
import CurveControl from './CurveControl.vue';
import type { GraphHandle } from './graph';
import type { Setting } from './settings';
import WeightsControl from './WeightsControl.vue';

/** As a `slider`, it has the title, range and usual value that the graph gives it. The slot comes before the title. */
const { handle, node, setting, slider } = defineProps<{
  handle: GraphHandle;
  node: GraphNode;
  setting: Setting;
  slider?: Slider;
}>();

const resetValues = useResetValues();
/** The node as the preset has it. */
const original = computed(() =>
  (resetValues.value?.graph as Graph | undefined)?.nodes.find(({ id, kind }) => id === node.id && kind === node.kind),
);
const parameter = computed<Setting>(() => ({
  ...setting,
  title: slider?.title ?? setting.title,
  default: slider?.usual ?? original.value?.settings[setting.name] ?? setting.default,
  // The end labels describe the node's full range, so they would be wrong on a slider with its own.
  ends: slider ? undefined : setting.ends,
}));
const value = computed(() => node.settings[setting.name]);
/** Text that is being typed, and what is wrong with it. */
const typed = ref<string>();
const fault = computed(() => settingsOf(node.kind).safeParse({ [setting.name]: typed.value }).error?.issues[0].message);

function slide(next: unknown = parameter.value.default): void {
  handle.slide(parameter.value.title, (graph) => ({ graph: setSetting(graph, node.id, setting.name, next) }));
}

function set(next?: unknown): void {
  typed.value = undefined;
  slide(next);
  handle.done();
}
</script>

<template>
  <NumberParameter
    v-if="parameter.kind === 'number'"
    :parameter="parameter"
    :value="value as number"
    :range="slider?.range ?? setting.usualRange"
    @slide="slide"
    @done="handle.done"
    @set="set"
  >
    <slot />
  </NumberParameter>
  <div v-else class="stack setting">
    <div class="row">
      <slot />
      <ParameterLabel :parameter="parameter" :value="value" @reset="set()" />
      <ChoiceParameter
        v-if="parameter.kind === 'switch' || parameter.kind === 'choice'"
        :parameter="parameter"
        :value="value"
        @set="set"
      />
    </div>
    <template v-if="parameter.kind === 'text'">
      <input
        class="field"
        spellcheck="false"
        :aria-label="parameter.title"
        :aria-invalid="Boolean(fault)"
        :value="typed ?? value"
        @input="typed = ($event.target as HTMLInputElement).value"
        @change="fault || set(typed)"
        @keydown.esc="typed = undefined"
      />
      <p v-if="fault" class="callout error" role="alert">{{ fault }}</p>
      <p v-else class="hint">{{ parameter.description }}</p>
    </template>
    <WeightsControl v-else-if="setting.name === 'weights'" :weights="value as number[][]" @set="set" />
    <CurveControl
      v-else-if="setting.name === 'heights'"
      :heights="value as number[]"
      @slide="slide"
      @done="handle.done"
    />
  </div>
</template>

<style scoped>
.setting {
  gap: 2px;
}
</style>
