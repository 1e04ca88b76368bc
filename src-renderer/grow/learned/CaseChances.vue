<script setup lang="ts">
import { shallowRef } from 'vue';
import { withChance } from '#core/engines/learned/rule';
import NumberInput from '../../controls/NumberInput.vue';
import RangeSlider from '../../controls/RangeSlider.vue';

const { chances } = defineProps<{ chances: number[]; palette: string[] }>();
const emit = defineEmits<{ change: [chances: number[]] }>();

/** The chances during a drag. A rule's text can be long, so it is rewritten only when the slider is released. */
const sliding = shallowRef<number[]>();

function slide(colour: number, percentage: number): void {
  sliding.value = withChance(chances, colour, percentage / 100);
}

function finish(): void {
  if (sliding.value) emit('change', sliding.value);
  sliding.value = undefined;
}

function type(colour: number, percentage = 0): void {
  slide(colour, percentage);
  finish();
}
</script>

<template>
  <fieldset :disabled="palette.length === 1">
    <div v-for="(chance, colour) in sliding ?? chances" :key="colour" class="row">
      <span class="swatch" :style="{ '--colour': palette[colour] }" />
      <RangeSlider
        class="grow"
        :label="`Chance of ${palette[colour]}`"
        :value="Math.round(100 * chance)"
        :min="0"
        :max="100"
        :step="1"
        @input="slide(colour, $event)"
        @done="finish"
      />
      <NumberInput
        :label="`Chance of ${palette[colour]}`"
        :value="Number((100 * chance).toFixed(2))"
        :min="0"
        :max="100"
        unit="%"
        @change="type(colour, $event)"
      />
    </div>
  </fieldset>
</template>

<style scoped>
fieldset {
  display: grid;
  gap: 2px;
  min-width: 0;
  padding: 0;
  border: none;
}

.swatch {
  flex: none;
  width: 18px;
  height: 18px;
  border: 1px solid #808080;
  border-radius: 4px;
  background: linear-gradient(var(--colour) 0 0), var(--checks);
}
</style>
