<script setup lang="ts">
import { Brush, Eraser, Trash2 } from '@lucide/vue';
import type { Step } from '#core/project/document';
import BrushSize from '../canvas/BrushSize.vue';
import IconButton from '../controls/IconButton.vue';
import PictureThumbnail from '../library/PictureThumbnail.vue';
import { useShortcuts } from '../shell/keys';
import { useStudio } from '../stores/studio';
import type { Painting } from './painting';
import { colourOf } from './textures';

const { painting } = defineProps<{ step: Step; painting: Painting }>();
const { brush, isEmpty } = painting;
const studio = useStudio();

const toggle = () => (brush.value = brush.value === undefined ? 1 : undefined);

useShortcuts({ B: toggle, E: () => (brush.value = 0) });
</script>

<template>
  <button
    class="button quiet"
    :aria-pressed="brush !== undefined"
    data-tip="Paint where a texture must go"
    data-keys="B"
    @click="toggle"
  >
    <Brush />Paint
  </button>
  <template v-if="brush !== undefined">
    <div class="row chips">
      <button
        v-for="(id, index) in step.inputs.textures"
        :key="index"
        class="button quiet square chip"
        :style="{ '--colour': colourOf(index) }"
        :aria-label="`Paint with ${studio.item(id)?.name}`"
        :data-tip="`Paint with ${studio.item(id)?.name}`"
        :aria-pressed="brush === index + 1"
        @click="brush = index + 1"
      >
        <PictureThumbnail :picture="studio.picture(id)" :side="22" />
      </button>
      <IconButton :icon="Eraser" label="Eraser" keys="E" :pressed="brush === 0" @click="brush = 0" />
      <IconButton :icon="Trash2" label="Clear the painting" :disabled="isEmpty" @click="painting.clear" />
    </div>
    <BrushSize />
  </template>
</template>

<style scoped>
.chips {
  gap: 2px;
}

.chip[aria-pressed='true'] {
  box-shadow: inset 0 0 0 2px var(--colour);
}
</style>
