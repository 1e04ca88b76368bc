<script setup lang="ts">
import NumberInput from '../controls/NumberInput.vue';
import RangeSlider from '../controls/RangeSlider.vue';
import { useShortcuts } from '../shell/keys';
import { useStudio } from '../stores/studio';
import { useBrushSize } from './brush';
import { clamp } from './camera';

const MIN = 1;
const MAX = 2000;
const studio = useStudio();
const size = useBrushSize();

const set = (to?: number) => studio.changeSettings({ brushSize: to === undefined ? null : clamp(to, MIN, MAX) });

useShortcuts({
  '[': () => set(Math.floor(size.value / 1.2)),
  ']': () => set(Math.ceil(size.value * 1.2)),
});
</script>

<template>
  <div class="row size" data-tip="Brush size" data-keys="[ ]">
    <RangeSlider
      class="grow"
      label="Brush size"
      :value="size"
      :min="MIN"
      :max="MAX"
      :step="1"
      logarithmic
      @input="set"
    />
    <NumberInput label="Brush size" :value="size" :min="MIN" :max="MAX" integer unit="px" @change="set" />
  </div>
</template>

<style scoped>
.size {
  width: 132px;
}
</style>
