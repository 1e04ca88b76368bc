<script setup lang="ts">
import { reactive, ref } from 'vue';
import { MAX_FRAMES, MAX_STEPS, DEFAULT_ANIMATION } from '#core/operations/automaton/cells';
import NumberInput from '../../controls/NumberInput.vue';
import PanelSection from '../../controls/PanelSection.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { api } from '../../host/client';
import { desktop } from '../../host/desktop';
import { downloadContent } from '../../host/files';
import { useNotices } from '../../stores/notices';
import type { Player } from './player';
import { aboutOf, bodyOf } from './requests';

const { player, name } = defineProps<{ player: Player; name: string }>();
const notices = useNotices();

const FORMATS = [
  { value: 'webp', label: 'WebP' },
  { value: 'gif', label: 'GIF' },
] as const;
const FIELDS = [
  { key: 'from', label: 'From step', tip: 'It ends at the step that shows', min: 0, max: MAX_STEPS, fallback: 0 },
  {
    key: 'frames',
    label: 'Most frames',
    tip: 'With more steps than this, some are skipped',
    min: 2,
    max: MAX_FRAMES,
    fallback: DEFAULT_ANIMATION.frames,
  },
  {
    key: 'framesPerSecond',
    label: 'Frames a second',
    tip: 'How fast it plays',
    min: 1,
    max: 50,
    fallback: DEFAULT_ANIMATION.fps,
  },
] as const;

const timing = reactive({ from: 0, frames: DEFAULT_ANIMATION.frames, framesPerSecond: DEFAULT_ANIMATION.fps });
const format = ref<'webp' | 'gif'>('webp');

async function exportAnimation(): Promise<void> {
  const request = { ...bodyOf(player.run.value), ...timing, format: format.value };
  const path = (await desktop?.pickExportPath({ name, extension: request.format })) ?? undefined;
  if (desktop && !path) return;
  const response = await api.automaton.film.$post({ json: { ...request, path } });
  const file = `${name}.${request.format}`;
  if (!path) downloadContent(await response.blob(), file);
  notices.tell(`Exported ${path ?? `${file} to your downloads`}.`, ...aboutOf<{ notices: string[] }>(response).notices);
}
</script>

<template>
  <PanelSection title="Animation" folded>
    <div v-for="{ key, label, tip, min, max, fallback } in FIELDS" :key="key" class="row">
      <span class="grow" :data-tip="tip">{{ label }}</span>
      <NumberInput
        :label="label"
        :value="timing[key]"
        :min="min"
        :max="max"
        integer
        @change="timing[key] = $event ?? fallback"
      />
    </div>
    <div class="row">
      <SegmentedChoice v-model="format" label="Animation format" :options="FORMATS" />
      <button class="button grow" :disabled="timing.from >= player.position.value" @click="exportAnimation">
        Export the animation
      </button>
    </div>
  </PanelSection>
</template>
