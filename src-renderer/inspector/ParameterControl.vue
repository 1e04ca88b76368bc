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
import { useUsualValues } from './usual';

const { step, parameter } = defineProps<{ step: Step; parameter: Parameter }>();
const [studio, usual] = [useStudio(), useUsualValues()];
const { value, slide, done, set } = useParameter<unknown>(() => step, parameter.name);

const resetTo = computed(() => (usual.value ? usual.value[parameter.name] : parameter.default));
const first = computed<Size>(() => studio.picture(inputIdsOf(step)[0]) ?? { width: 512, height: 512 });
/** What comes out without a size. Corners decide it, so with those it is only known once they are drawn. */
const plainSize = computed(() => {
  const drawn = value.value ? undefined : step.result;
  return step.parameters.corners ? (studio.stale.has(step.id) ? undefined : drawn) : (drawn ?? first.value);
});
const MARGINS = { left: 'Left', right: 'Right', top: 'Top', bottom: 'Bottom' };
const REGION = { x: 'Left', y: 'Top', width: 'Width', height: 'Height' };
</script>

<template>
  <NumberParameter
    v-if="parameter.kind === 'number'"
    :parameter="{ ...parameter, default: resetTo }"
    :value="value as number"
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
      <SizeControl v-else-if="parameter.kind === 'size'" :value="value as Size" :usual="plainSize" @change="set" />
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
      :values="(value as Box) ?? wholeOf(first)"
      :max="MAX_SIDE"
      @change="set({ ...$event, width: $event.width || 1, height: $event.height || 1 })"
    />
  </div>
</template>

<style scoped>
.control {
  gap: 4px;
}
</style>
