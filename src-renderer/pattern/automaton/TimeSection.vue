<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { MAX_STEPS } from '#core/operations/automaton/cells';
import NumberInput from '../../controls/NumberInput.vue';
import PanelSection from '../../controls/PanelSection.vue';
import RangeSlider from '../../controls/RangeSlider.vue';
import type { Player } from './player';

const { player } = defineProps<{ player: Player }>();
const { position, playing, speed, stored } = player;

const SPEEDS = [2, 10, 30, 120, 600];
const MIN_SLIDER_END = 20;

const sliderEndFor = (steps: number) => Math.min(MAX_STEPS, Math.max(MIN_SLIDER_END, 2 * steps));
/** The slider's maximum. It doubles when the playhead gets there, but not during a drag. */
const end = ref(sliderEndFor(position.value));
const furthest = computed(() => (playing.value ? position.value : stored.value.steps));
watch(furthest, (steps) => steps >= end.value && (end.value = sliderEndFor(steps)));
</script>

<template>
  <PanelSection>
    <div>
      <div class="row">
        <span class="grow" data-tip="How long the cells live and die.&#10;In the literature: generations.">Steps</span>
        <NumberInput
          label="Steps"
          :value="position"
          :min="0"
          :max="MAX_STEPS"
          integer
          @change="player.jumpTo($event ?? 0)"
        />
      </div>
      <RangeSlider
        label="Steps"
        :value="position"
        :min="0"
        :max="end"
        :step="1"
        @input="player.seek"
        @done="player.commit()"
      />
    </div>
    <label class="row">
      <span class="grow">Play at</span>
      <select v-model="speed" class="field">
        <option v-for="option in SPEEDS" :key="option" :value="option">{{ option }} steps a second</option>
      </select>
    </label>
  </PanelSection>
</template>

<style scoped>
select {
  width: 156px;
}
</style>
