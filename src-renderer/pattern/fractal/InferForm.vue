<script setup lang="ts">
import { onUnmounted, reactive, ref } from 'vue';
import { MAX_BASE, MIN_BASE } from '#core/generators/fractal/address';
import { MAX_INFERRED_COLOURS, MAX_WRITTEN_STATES, DEFAULT_INFERRED_STATES } from '#core/generators/fractal/limits';
import type { Step } from '#core/project/document';
import NumberInput from '../../controls/NumberInput.vue';
import { api, json } from '../../host/client';
import PicturePicker from '../../library/PicturePicker.vue';
import PictureThumbnail from '../../library/PictureThumbnail.vue';
import { useNotices } from '../../stores/notices';
import { useStudio } from '../../stores/studio';
import type { Fractal } from './fractal';

const SETTINGS = [
  { name: 'maxStates', label: 'States', min: 1, max: MAX_WRITTEN_STATES, tip: 'More come closer to the picture.' },
  { name: 'colours', label: 'Colours', min: 2, max: MAX_INFERRED_COLOURS, tip: 'The most colours to keep.' },
  { name: 'base', label: 'Base', min: MIN_BASE, max: MAX_BASE, tip: 'How many parts a side each square divides into.' },
] as const;

const { step, fractal } = defineProps<{ step: Step; fractal: Fractal }>();
const studio = useStudio();
const notices = useNotices();
const picture = ref<string>();
const settings = reactive<Partial<Record<(typeof SETTINGS)[number]['name'], number>>>({});
const agreement = ref<number>();
const running = ref<AbortController>();

async function infer(): Promise<void> {
  if (!picture.value) return;
  const { signal } = (running.value = new AbortController());
  const maxStates = settings.maxStates ?? DEFAULT_INFERRED_STATES;
  try {
    const request = { ...settings, maxStates, picture: picture.value, kind: 'tiles' } as const;
    const { text, depth, ramp, ...found } = await json(
      api.fractal.infer.$post({ json: request }, { init: { signal } }),
    );
    fractal.change({ text, depth, ramp: [...ramp], zoom: null, shading: null, mirror: null }, 'Rules from a picture');
    agreement.value = found.agreement;
  } catch (error) {
    if (!signal.aborted) notices.fail(error);
  } finally {
    running.value = undefined;
  }
}

onUnmounted(() => running.value?.abort());
</script>

<template>
  <div class="stack form" :aria-busy="running !== undefined">
    <p class="hint">
      Finds tiles that draw the square in the middle of a picture. A fractal gives up its rules, and a photo becomes a
      mosaic of its own parts.
    </p>
    <PicturePicker :step="step.id" @pick="[picture] = $event">
      <button class="button choice" aria-label="Picture to read">
        <PictureThumbnail v-if="picture" :picture="studio.picture(picture)" :side="32" />
        <span class="clip">{{ (picture && studio.item(picture)?.name) ?? 'Choose a picture…' }}</span>
      </button>
    </PicturePicker>
    <div v-for="{ name, label, min, max, tip } in SETTINGS" :key="name" class="row">
      <span class="grow" :data-tip="tip">{{ label }}</span>
      <NumberInput
        :label="`${label} to find`"
        :placeholder="name === 'maxStates' ? DEFAULT_INFERRED_STATES : 'Auto'"
        :value="settings[name]"
        :min="min"
        :max="max"
        integer
        @change="settings[name] = $event"
      />
    </div>
    <button v-if="running" class="button" @click="running.abort()">Searching… Cancel</button>
    <button v-else class="button primary" :disabled="!picture" @click="infer">Find its rules</button>
    <p v-if="agreement !== undefined" class="hint" role="status">
      {{ agreement === 1 ? 'Every cell is right.' : `${Math.floor(100 * agreement)}% of the cells are right.` }}
    </p>
  </div>
</template>

<style scoped>
.form {
  padding: 12px;
  overflow-y: auto;
}

.choice {
  justify-content: start;
  height: 42px;
}
</style>
