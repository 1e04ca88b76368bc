<script setup lang="ts">
import { Dices, Maximize2, Minimize2, X } from '@lucide/vue';
import { computedAsync } from '@vueuse/core';
import { widen, type Box } from '#core/image/box';
import type { Step, StepResult } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import { api, apiUrl, json } from '../host/client';
import { useEditing } from '../stores/editing';
import { useCandidates, type Candidate } from './candidates';
import { useVariations, type VariationKind } from './store';

const { step, kind } = defineProps<{ step: Step; kind: VariationKind }>();
const [variations, editing] = [useVariations(), useEditing()];
const { candidates, more } = useCandidates(() => step, kind);

/** Heals differ only in the hole, so that is what is shown of them. */
const hole = computedAsync<Box | null>(async () => {
  const file = step.masks.mask;
  return file ? (await json(api['mask-bounds'].$get({ query: { file } }))).box : null;
}, null);

function urlOf(result: StepResult): string {
  const query = { file: result.file, side: variations.sideBySide ? 1024 : 256 };
  const isExtended = result.frame && (result.frame.width < result.width || result.frame.height < result.height);
  if (!hole.value || isExtended) return apiUrl('thumbnail', query);
  const { x, y, width, height } = widen(
    hole.value,
    Math.max(48, Math.max(hole.value.width, hole.value.height) >> 2),
    result,
  );
  return apiUrl('thumbnail', { ...query, box: [x, y, width, height].join() });
}

const isChosen = ({ variant }: Candidate) => variant.seed === step.seed || variant.operation === step.operation;

async function choose({ variant }: Candidate): Promise<void> {
  variations.sideBySide = false;
  await editing.changeStep(step, variant, kind === 'seeds' ? 'Seed' : 'Engine');
  await editing.draw(step);
}
</script>

<template>
  <section
    class="strip"
    data-panel
    :class="{ large: variations.sideBySide }"
    :aria-label="kind === 'seeds' ? 'Variations' : 'Engines'"
  >
    <div class="cards">
      <button
        v-for="candidate in candidates"
        :key="candidate.label"
        class="card"
        :aria-pressed="isChosen(candidate)"
        :aria-busy="!candidate.result && !candidate.failure"
        :data-tip="candidate.tip"
        @click="choose(candidate)"
      >
        <img v-if="candidate.result" :src="urlOf(candidate.result)" alt="" draggable="false" />
        <span v-else class="hint">{{ candidate.failure ?? 'Drawing…' }}</span>
        <span class="caption">{{ candidate.label }}</span>
      </button>
    </div>
    <div class="actions">
      <IconButton :icon="X" label="Close" @click="variations.show(undefined)" />
      <IconButton
        :icon="variations.sideBySide ? Minimize2 : Maximize2"
        :label="variations.sideBySide ? 'Back to the picture' : 'Side by side'"
        @click="variations.sideBySide = !variations.sideBySide"
      />
      <IconButton v-if="kind === 'seeds'" :icon="Dices" label="More variations" @click="more" />
    </div>
  </section>
</template>

<style scoped>
.strip {
  display: flex;
  gap: 8px;
  height: 132px;
  padding: 8px;
  border-top: 1px solid var(--line);
  background: var(--panel);
}

.large {
  position: absolute;
  inset: 0;
  height: auto;
  border: none;
}

.cards {
  display: grid;
  flex: 1;
  grid-auto-rows: minmax(0, 1fr);
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 8px;
}

.large .cards {
  grid-template-columns: repeat(2, minmax(0, 1fr));
}

.card {
  position: relative;
  padding: 0;
  overflow: hidden;
  border: 2px solid transparent;
  border-radius: var(--radius);
  background: var(--field);
  cursor: pointer;
}

.card:hover {
  border-color: var(--edge);
}

.card[aria-pressed='true'] {
  border-color: var(--accent);
}

img {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  object-fit: contain;
}

.caption {
  position: absolute;
  bottom: 4px;
  left: 4px;
  padding: 1px 6px;
  border-radius: 4px;
  background: rgb(0 0 0 / 0.72);
  color: #fff;
  font-size: 11.5px;
}

.actions {
  display: grid;
  align-content: start;
  gap: 2px;
}
</style>
