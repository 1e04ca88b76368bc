<script setup lang="ts">
import { computed, ref } from 'vue';
import { TASKS } from '#core/operations/tasks';
import { taskOf } from '#core/operations/operation';
import CardGrid from '../controls/CardGrid.vue';
import PictureCard from '../controls/PictureCard.vue';
import SegmentedChoice from '../controls/SegmentedChoice.vue';
import { PRESETS, startFrom } from './presets';

/** The groups that are most useful as textures are listed first. */
const FIRST_GROUPS = [
  'Stone, wood and cloth',
  'Guides and masks',
  'Clouds and grain',
  'Skins and spirals',
  'Crystals',
  'Quilts and tilings',
];

const task = ref('all');
const search = ref('');

const tasks = [...new Set(PRESETS.map(({ operation }) => taskOf(operation)))];
const kinds = [{ value: 'all', label: 'All' }, ...tasks.map((value) => ({ value, label: TASKS[value].title }))];

const groups = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  const shown = PRESETS.filter(({ operation, title, description, group }) => {
    const text = `${title} ${description} ${group}`.toLowerCase();
    return [taskOf(operation), 'all'].includes(task.value) && words.every((word) => text.includes(word));
  });
  const titles = [...new Set([...FIRST_GROUPS, ...shown.map(({ group }) => group)])];
  return titles
    .map((title) => ({ title, presets: shown.filter(({ group }) => group === title) }))
    .filter(({ presets }) => presets.length > 0);
});
</script>

<template>
  <main class="gallery">
    <header class="row" data-panel>
      <h1 class="grow">Choose a pattern to start from</h1>
      <SegmentedChoice v-model="task" label="Kind" :options="kinds" />
      <input v-model="search" class="field" type="search" aria-label="Search the patterns" placeholder="Search" />
    </header>
    <CardGrid class="groups" data-panel>
      <section v-for="{ title, presets } in groups" :key="title">
        <h2 class="heading">{{ title }}</h2>
        <div class="cards">
          <PictureCard
            v-for="preset in presets"
            :key="preset.title"
            :label="preset.title"
            :data-tip="preset.description"
            @click="startFrom(preset)"
          >
            <img :src="preset.thumbnail" alt="" loading="lazy" draggable="false" />
          </PictureCard>
        </div>
      </section>
      <p v-if="groups.length === 0" class="hint">No pattern has those words. Try others.</p>
    </CardGrid>
  </main>
</template>

<style scoped>
.gallery {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}

header {
  flex: none;
  gap: 10px;
  height: 41px;
  padding: 0 10px 0 24px;
  border-bottom: 1px solid var(--line);
}

h1 {
  font-size: 13px;
  font-weight: 600;
}

.field {
  width: 180px;
}

.groups {
  display: grid;
  align-content: start;
  gap: 18px;
  padding: 18px 24px;
  overflow-y: auto;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(140px, 1fr));
  margin: 4px -6px 0;
}

img {
  width: 100%;
  aspect-ratio: 1;
  border-radius: 4px;
}
</style>
