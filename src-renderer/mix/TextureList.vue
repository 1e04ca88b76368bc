<script setup lang="ts">
import { ArrowDown, ArrowUp, Lock, LockOpen, Plus, SlidersHorizontal } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { setPercentage } from '#core/operations/mix/ratios';
import { MAX_TEXTURES } from '#core/operations/mix/task';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import NumberInput from '../controls/NumberInput.vue';
import PanelSection from '../controls/PanelSection.vue';
import RangeSlider from '../controls/RangeSlider.vue';
import { parametersOfOperation, useParameter } from '../inspector/parameters';
import PicturePicker from '../library/PicturePicker.vue';
import PictureThumbnail from '../library/PictureThumbnail.vue';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import TextureParameter from './TextureParameter.vue';
import { colourOf, percentagesOf, useTextures } from './textures';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const editing = useEditing();
const textures = useTextures();
const ratios = useParameter<number[]>(() => step, 'ratios');
const locked = computed(() => step.inputs.textures.map((_, index) => textures.locks[step.id]?.[index] === true));
const unfolded = ref<number>();
/** The ratios as a drag began. The others keep those proportions, even after being squeezed to nothing. */
let start: number[] | undefined;

const percentages = computed(() => percentagesOf(step, editing.parametersOf(step)));
const rows = computed(() => step.inputs.textures.map((id) => ({ id, name: studio.item(id)?.name ?? '' })));
const ownParameters = computed(() =>
  parametersOfOperation(step.operation).filter((parameter) => parameter.kind === 'perPicture'),
);
const isFixed = (index: number) =>
  locked.value[index] || rows.value.every((_, other) => other === index || locked.value[other]);

watch(
  () => rows.value.length,
  () => (unfolded.value = undefined),
);

function slide(index: number, value: number): void {
  start ??= percentages.value;
  ratios.slide(setPercentage(start, index, value, locked.value));
}

function move(index: number, to: number): Promise<void> {
  unfolded.value = to;
  return textures.swap(step, index, to);
}

function done(): void {
  start = undefined;
  ratios.done();
}
</script>

<template>
  <PanelSection title="Textures">
    <template #actions>
      <PicturePicker v-if="rows.length < MAX_TEXTURES" :step="step.id" @pick="textures.add(step, $event)">
        <IconButton :icon="Plus" label="Add a texture" />
      </PicturePicker>
    </template>
    <div v-for="({ id, name }, index) in rows" :key="index" class="texture" role="group" :aria-label="name">
      <PicturePicker :step="step.id" @pick="textures.replace(step, index, $event[0])">
        <button class="button quiet swatch" :aria-label="`Change ${name}`" data-tip="Choose another texture">
          <PictureThumbnail :picture="studio.picture(id)" :side="44" />
        </button>
      </PicturePicker>
      <div class="row head">
        <span class="clip grow" :data-tip="name">{{ name }}</span>
        <IconButton
          :icon="SlidersHorizontal"
          :label="`More for ${name}`"
          :pressed="unfolded === index"
          @click="unfolded = unfolded === index ? undefined : index"
        />
        <IconButton
          :icon="locked[index] ? Lock : LockOpen"
          :label="`Lock ${name}`"
          :pressed="locked[index]"
          @click="textures.locks[step.id] = locked.with(index, !locked[index])"
        />
        <NumberInput
          :label="`Share of ${name}`"
          :value="percentages[index]"
          :min="0"
          :max="100"
          unit="%"
          :disabled="isFixed(index)"
          @change="(slide(index, $event ?? 100 / rows.length), done())"
        />
      </div>
      <RangeSlider
        :label="`Share of ${name}`"
        :value="percentages[index]"
        :min="0"
        :max="100"
        :step="0.5"
        :colour="colourOf(index)"
        :disabled="isFixed(index)"
        @input="slide(index, $event)"
        @done="done"
      />
      <div v-if="unfolded === index" class="stack more">
        <TextureParameter
          v-for="parameter in ownParameters"
          :key="parameter.name"
          :step="step"
          :parameter="parameter"
          :index="index"
        />
        <div class="row actions">
          <IconButton
            :icon="ArrowUp"
            :label="`Move ${name} up`"
            :disabled="index === 0"
            @click="move(index, index - 1)"
          />
          <IconButton
            :icon="ArrowDown"
            :label="`Move ${name} down`"
            :disabled="index === rows.length - 1"
            @click="move(index, index + 1)"
          />
          <button class="button grow" :disabled="rows.length <= 2" @click="textures.remove(step, index)">
            Remove from the mix
          </button>
        </div>
      </div>
    </div>
  </PanelSection>
</template>

<style scoped>
.texture {
  display: grid;
  grid-template-columns: 44px minmax(0, 1fr);
  gap: 2px 10px;
}

.swatch {
  grid-row: span 2;
  height: 44px;
  padding: 0;
  border: none;
}

.head {
  gap: 2px;
}

.head .button {
  width: 24px;
  height: 24px;
}

.head .button[aria-pressed='false'] {
  color: var(--muted);
}

.head :deep(.number) {
  flex-basis: 58px;
}

.actions {
  gap: 0;
}

.more {
  grid-column: 2;
  margin: 4px 0;
}
</style>
