<script setup lang="ts">
import { computed } from 'vue';
import { FIT_REMEDY } from '#core/operations/mix/layers';
import type { Step } from '#core/project/document';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';

/** They stay at the foot of the panel. Above the sliders, one that came during a drag would move those under the hand. */
const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const editing = useEditing();

/** An operation knows its textures only by number. */
const named = (notice: string) =>
  notice.replace(/\btexture (\d)\b/gi, (words, number) => {
    const name = studio.item(step.inputs.textures[number - 1])?.name;
    return name ? `“${name}”` : words;
  });
const notices = computed(() => step.result?.notices.map(named) ?? []);

const fit = () => editing.changeStep(step, { parameters: { fit: true } }, 'Fit large textures');
</script>

<template>
  <div v-if="notices.length > 0" class="stack notices">
    <p v-for="notice in notices" :key="notice" class="callout" role="status">
      {{ notice.replace(FIT_REMEDY, '') }}
      <button v-if="notice.endsWith(FIT_REMEDY)" class="button" @click="fit">Shrink it to fit</button>
    </p>
  </div>
</template>

<style scoped>
.notices {
  position: sticky;
  bottom: 0;
  z-index: 1;
  padding: 8px 14px;
  background: var(--panel);
}

button {
  display: flex;
  margin-top: 6px;
}
</style>
