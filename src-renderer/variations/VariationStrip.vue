<script setup lang="ts">
import { Dices, Maximize2, Minimize2, X } from '@lucide/vue';
import { useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import { middleOf, wholeOf, widen, type Box } from '#core/numeric/box';
import type { Step, StepResult } from '#core/project/document';
import { clamp } from '../canvas/camera';
import IconButton from '../controls/IconButton.vue';
import { useHole } from '../heal/hole';
import { thumbnailUrl } from '../host/thumbnails';
import { useEditing } from '../stores/editing';
import { useCandidates, type Candidate } from './candidates';
import { useVariations, type VariationKind } from './store';

const { step, kind } = defineProps<{ step: Step; kind: VariationKind }>();
const variations = useVariations();
const editing = useEditing();
const { candidates, more } = useCandidates(() => step, kind);

/** Heals differ only in the hole, so that is what is shown of them. */
const { hole } = useHole(() => step);

const MAX_THUMBNAIL_SIDE = 1024;
const cards = useTemplateRef<HTMLElement[]>('cards');
const card = useElementSize(() => cards.value?.at(0), { width: 200, height: 100 });
/** A power of two, so that resizing the window seldom asks for new ones. */
const side = computed(() => {
  const longer = Math.max(card.width.value, card.height.value, 1) * devicePixelRatio;
  return Math.min(MAX_THUMBNAIL_SIDE, 2 ** Math.ceil(Math.log2(longer)));
});

/** What a card shows: the area around a heal's hole, or else a crop that fills the card, or everything side by side. */
function cropOf(result: StepResult): Box {
  const shape = { width: card.width.value || 1, height: card.height.value || 1 };
  const isExtended = result.frame && (result.frame.width < result.width || result.frame.height < result.height);
  if (isExtended) return wholeOf(result);
  if (!hole.value) return variations.sideBySide ? wholeOf(result) : middleOf(result, shape);
  const around = widen(hole.value, Math.max(48, Math.max(hole.value.width, hole.value.height) >> 2), result);
  const scale = Math.max(around.width / shape.width, around.height / shape.height);
  const width = Math.min(result.width, Math.round(scale * shape.width));
  const height = Math.min(result.height, Math.round(scale * shape.height));
  const x = clamp(around.x - ((width - around.width) >> 1), 0, result.width - width);
  return { x, y: clamp(around.y - ((height - around.height) >> 1), 0, result.height - height), width, height };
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
        ref="cards"
        class="card"
        :aria-pressed="isChosen(candidate)"
        :aria-busy="!candidate.result && !candidate.failure"
        :data-tip="candidate.tip"
        @click="choose(candidate)"
      >
        <img
          v-if="candidate.result"
          :src="thumbnailUrl(candidate.result.file, side, cropOf(candidate.result))"
          alt=""
          draggable="false"
        />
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
  height: clamp(132px, 17vh, 200px);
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
  background: var(--hover) padding-box;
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
