<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { MAX_TEXTURES } from '#core/operations/mix/task';
import { pictureOf } from '#core/project/items';
import CardGrid from '../controls/CardGrid.vue';
import PictureCard from '../controls/PictureCard.vue';
import PictureThumbnail from '../library/PictureThumbnail.vue';
import { useShortcuts } from '../shell/keys';
import { useLibrary } from '../stores/library';
import { useSelection } from '../stores/selection';
import { useTextures } from './textures';

const library = useLibrary();
const selection = useSelection();
const textures = useTextures();
const picked = ref<string[]>([]);
const candidates = computed(() => library.candidatesFor());
const chosen = computed(() => picked.value.filter((id) => candidates.value.some((item) => item.id === id)));

function choose(...ids: string[]): void {
  picked.value = [...new Set([...chosen.value, ...ids])].slice(0, MAX_TEXTURES);
}

function toggle(id: string): void {
  if (chosen.value.includes(id)) picked.value = chosen.value.filter((other) => other !== id);
  else choose(id);
}

const start = () => (chosen.value.length >= 2 ? textures.start(chosen.value) : undefined);
const open = async () => choose(...(await library.importFiles()));

watch(
  () => selection.id,
  (id) => id && choose(id),
  { immediate: true },
);
useShortcuts({ Enter: start });
</script>

<template>
  <main class="chooser" data-panel>
    <header class="row">
      <div class="grow">
        <h1>Choose two to eight textures to mix</h1>
        <p class="hint">Or drop them here. The maps of a material come in as one.</p>
      </div>
      <button class="button large primary" data-testid="draw" :disabled="chosen.length < 2" @click="start">
        {{ chosen.length < 2 ? 'Mix' : `Mix these ${chosen.length}` }}
      </button>
    </header>
    <CardGrid class="cards" role="group" aria-label="Textures">
      <PictureCard
        v-for="item in candidates"
        :key="item.id"
        :label="item.name"
        :aria-pressed="chosen.includes(item.id)"
        @click="toggle(item.id)"
      >
        <PictureThumbnail :picture="pictureOf(item)" :side="144" />
        <b v-if="chosen.includes(item.id)" aria-hidden="true">{{ chosen.indexOf(item.id) + 1 }}</b>
      </PictureCard>
      <PictureCard label="Open pictures…" @click="open">
        <PictureThumbnail :picture="undefined" :side="144"><Plus /></PictureThumbnail> </PictureCard
    ></CardGrid>
  </main>
</template>

<style scoped>
.chooser {
  flex: 1;
  padding: 24px 28px;
  overflow-y: auto;
}

h1 {
  font-size: 17px;
  font-weight: 600;
}

.primary {
  min-width: 120px;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, 156px);
  gap: 8px;
  margin: 18px -6px 0;
}

b {
  position: absolute;
  top: 12px;
  right: 12px;
  width: 22px;
  border-radius: 50%;
  background: var(--accent);
  color: var(--on-accent);
  line-height: 22px;
}
</style>
