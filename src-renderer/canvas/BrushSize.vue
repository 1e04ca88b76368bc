<script setup lang="ts">
import NumberInput from '../controls/NumberInput.vue';
import RangeSlider from '../controls/RangeSlider.vue';
import { useShortcuts } from '../shell/keys';
import { useStudio } from '../stores/studio';
import { clamp } from './camera';

const [MIN, USUAL, MAX] = [1, 40, 2000];
const studio = useStudio();

const set = (size = USUAL) => studio.changeSettings({ brushSize: clamp(size, MIN, MAX) });

useShortcuts({
  '[': () => set(Math.floor(studio.settings.brushSize / 1.2)),
  ']': () => set(Math.ceil(studio.settings.brushSize * 1.2)),
});
</script>

<template>
  <div class="row size" data-tip="Brush size" data-keys="[ ]">
    <RangeSlider
      class="grow"
      label="Brush size"
      :value="studio.settings.brushSize"
      :min="MIN"
      :max="MAX"
      :step="1"
      logarithmic
      @input="set"
    />
    <NumberInput
      label="Brush size"
      :value="studio.settings.brushSize"
      :min="MIN"
      :max="MAX"
      integer
      unit="px"
      @change="set"
    />
  </div>
</template>

<style scoped>
.size {
  width: 160px;
}
</style>
