<script setup lang="ts">
import { computed } from 'vue';
import { wholeOf, type Box, type Margins, type Size } from '#core/numeric/box';
import { MAX_RESULT_SIDE, MAX_SIDE } from '#core/image/limits';
import type { Ramp } from '#core/image/ramp';
import type { Parameter } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import { inputIdsOf } from '#core/project/items';
import { useStudio } from '../stores/studio';
import ChoiceParameter from './ChoiceParameter.vue';
import DocumentButton from './DocumentButton.vue';
import NumberGrid from './NumberGrid.vue';
import NumberParameter from './NumberParameter.vue';
import ParameterLabel from './ParameterLabel.vue';
import { useParameter } from './parameters';
import RampControl from './RampControl.vue';
import SizeControl from './SizeControl.vue';
import { useResetValues } from './reset-values';

const { step, parameter } = defineProps<{ step: Step; parameter: Parameter }>();
const studio = useStudio();
const resetValues = useResetValues();
const { value, slide, done, set } = useParameter<unknown>(() => step, parameter.name);

const resetTo = computed(() => (resetValues.value ? resetValues.value[parameter.name] : parameter.default));
const inputSize = computed<Size>(() => studio.picture(inputIdsOf(step)[0]) ?? { width: 512, height: 512 });
/** The result's size when none is set. A step with corners derives it from them, so it is known only once drawn. */
const defaultSize = computed(() => {
  const drawn = value.value ? undefined : step.result;
  if (!step.parameters.corners) return drawn ?? inputSize.value;
  return studio.stale.has(step.id) ? undefined : drawn;
});
/** The value that the last drawing used, which the operation gives apart or as a figure of the parameter's name. */
const auto = computed(() => {
  const used =
    step.result?.auto?.[parameter.name] ?? step.result?.figures.find(({ id }) => id === parameter.name)?.value;
  return typeof used === 'number' ? Number(used.toFixed(Math.abs(used) < 10 ? 2 : 0)) : undefined;
});
const MARGINS = { left: 'Left', right: 'Right', top: 'Top', bottom: 'Bottom' };
const REGION = { x: 'Left', y: 'Top', width: 'Width', height: 'Height' };
</script>

<template>
  <NumberParameter
    v-if="parameter.kind === 'number'"
    :parameter="{ ...parameter, default: resetTo }"
    :value="value as number"
    :auto="auto"
    @slide="slide"
    @done="done"
    @set="set"
  />
  <div v-else class="stack control">
    <div class="row">
      <ParameterLabel :parameter="{ ...parameter, default: resetTo }" :value="value" @reset="set(resetTo)" />
      <ChoiceParameter
        v-if="parameter.kind === 'switch' || parameter.kind === 'choice'"
        :parameter="parameter"
        :value="value"
        @set="set"
      />
      <SizeControl
        v-else-if="parameter.kind === 'size'"
        :value="value as Size"
        :default-size="defaultSize"
        @change="set"
      />
      <input
        v-else-if="parameter.kind === 'colour'"
        type="color"
        class="field swatch"
        :aria-label="parameter.title"
        :value="value ?? '#808080'"
        :class="{ unset: !value }"
        @input="slide(($event.target as HTMLInputElement).value)"
        @change="done"
      />
      <DocumentButton v-else-if="parameter.kind === 'document'" :parameter="parameter" @load="set" />
      <span v-else-if="parameter.kind === 'region' || parameter.kind === 'corners'" class="hint"
        >Drag in the Before view</span
      >
    </div>
    <RampControl
      v-if="parameter.kind === 'ramp'"
      :ramp="(value ?? parameter.default) as Ramp"
      @slide="slide"
      @done="done"
      @set="set"
    />
    <input
      v-else-if="parameter.kind === 'text'"
      class="field"
      spellcheck="false"
      :aria-label="parameter.title"
      :placeholder="parameter.whenUnset"
      :value="value"
      @change="set(($event.target as HTMLInputElement).value || undefined)"
    />
    <NumberGrid
      v-else-if="parameter.kind === 'margins'"
      :title="parameter.title"
      :labels="MARGINS"
      :values="(value ?? parameter.default) as Margins"
      :max="MAX_RESULT_SIDE"
      @change="set"
    />
    <NumberGrid
      v-else-if="parameter.kind === 'region'"
      :title="parameter.title"
      :labels="REGION"
      :values="(value as Box) ?? wholeOf(inputSize)"
      :max="MAX_SIDE"
      @change="set({ ...$event, width: $event.width || 1, height: $event.height || 1 })"
    />
  </div>
</template>

<style scoped>
.control {
  gap: 4px;
}

.swatch {
  width: 56px;
  padding: 2px;
}

.swatch.unset {
  opacity: 0.4;
}
</style>
