<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import { findOperation } from '#core/operations/list';
import { pictureCount } from '#core/operations/operation';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import PicturePicker from '../library/PicturePicker.vue';
import PictureThumbnail from '../library/PictureThumbnail.vue';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';

/** The pictures in one port of a step. `add` labels the button that puts in another. */
const { step, port } = defineProps<{ step: Step; port: string; add?: string }>();
const studio = useStudio();
const editing = useEditing();

const declared = computed(() => findOperation(step.operation).inputs[port]);
const count = computed(() => pictureCount(declared.value));
const ids = computed(() => step.inputs[port] ?? []);

function set(chosen: string[]): Promise<void> {
  return editing.changeStep(step, { inputs: { [port]: chosen.slice(0, count.value.max) } }, declared.value.title);
}
</script>

<template>
  <div class="slots" role="group" :aria-label="declared.title">
    <div v-for="(id, index) in ids" :key="index" class="row">
      <PicturePicker :step="step.id" @pick="set(ids.with(index, $event[0]))">
        <button class="button quiet grow slot" data-tip="Choose another picture">
          <PictureThumbnail :picture="studio.picture(id)" :side="32" /><span class="clip">{{
            studio.item(id)?.name
          }}</span>
        </button>
      </PicturePicker>
      <IconButton
        v-if="ids.length > count.min"
        :icon="X"
        :label="`Remove ${studio.item(id)?.name}`"
        @click="set(ids.toSpliced(index, 1))"
      />
    </div>
    <PicturePicker v-if="ids.length < count.max" :step="step.id" @pick="set([...ids, ...$event])">
      <button class="button" :data-tip="declared.description"><Plus />{{ add }}</button>
    </PicturePicker>
  </div>
</template>

<style scoped>
.slots {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}

.slot {
  justify-content: flex-start;
  gap: 10px;
  height: 38px;
  margin-left: -4px;
  padding: 0 3px;
}
</style>
