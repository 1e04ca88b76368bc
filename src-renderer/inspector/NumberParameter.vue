<script setup lang="ts">
import type { NumberRange, Parameter } from '#core/operations/parameters';
import NumberInput from '../controls/NumberInput.vue';
import RangeSlider from '../controls/RangeSlider.vue';
import ParameterLabel from './ParameterLabel.vue';
import { stepSizeOf } from './parameters';

/** `range` narrows the slider, but not what can be typed. The slot comes before the title. */
defineProps<{
  parameter: Parameter & NumberRange;
  value: number | undefined;
  /** The value that Auto chose. */
  auto?: number;
  range?: readonly number[];
}>();
/** `slide` comes during a drag, which `done` ends. */
defineEmits<{ slide: [value: number]; done: []; set: [value: number | undefined] }>();
</script>

<template>
  <div>
    <div class="row">
      <slot />
      <ParameterLabel
        :parameter="parameter"
        :value="value"
        @reset="$emit('set', parameter.default as number | undefined)"
      />
      <span v-if="value === undefined && auto !== undefined" class="hint">Auto</span>
      <NumberInput
        :label="parameter.title"
        :placeholder="auto === undefined ? parameter.whenUnset && 'Auto' : String(auto)"
        :data-tip="value === undefined ? parameter.whenUnset : undefined"
        :value="value"
        :min="parameter.min"
        :max="parameter.max"
        :step="stepSizeOf(parameter)"
        :integer="parameter.integer"
        :unit="parameter.unit && parameter.unit.length <= 2 ? parameter.unit : undefined"
        @change="$emit('set', $event)"
      />
    </div>
    <div class="row ends">
      <span v-if="parameter.ends" class="hint">{{ parameter.ends[0] }}</span>
      <RangeSlider
        class="grow"
        :label="parameter.title"
        :value="value"
        :auto="auto"
        :min="range?.[0] ?? parameter.min"
        :max="range?.[1] ?? parameter.max"
        :step="stepSizeOf(parameter)"
        :logarithmic="parameter.logarithmic"
        @input="$emit('slide', $event)"
        @done="$emit('done')"
      />
      <span v-if="parameter.ends" class="hint">{{ parameter.ends[1] }}</span>
    </div>
  </div>
</template>

<style scoped>
.ends {
  margin-top: 2px;
}

.hint {
  font-size: 11px;
}
</style>
