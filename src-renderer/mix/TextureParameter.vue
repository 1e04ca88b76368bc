<script setup lang="ts">
import type { Parameter } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import NumberParameter from '../inspector/NumberParameter.vue';
import { useParameter } from '../inspector/parameters';

/** One texture's entry in a list that has a number for each. */
const { step, parameter, index } = defineProps<{
  step: Step;
  parameter: Extract<Parameter, { kind: 'perPicture' }>;
  index: number;
}>();
const { value, slide, done, set } = useParameter<number[]>(() => step, parameter.name);

const entry = (at: number) => value.value?.[at] ?? parameter.each;
const listWith = (number = parameter.each) => step.inputs.textures.map((_, at) => (at === index ? number : entry(at)));
</script>

<template>
  <NumberParameter
    :parameter="{ ...parameter, default: parameter.each }"
    :value="entry(index)"
    @slide="slide(listWith($event))"
    @done="done"
    @set="set(listWith($event))"
  />
</template>
