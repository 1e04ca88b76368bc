<script setup lang="ts">
import { ChevronLeft, ChevronRight } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import type { LearnedRule } from '#core/engines/learned/rule';
import IconButton from '../../controls/IconButton.vue';
import CaseChances from './CaseChances.vue';
import CasePicture from './CasePicture.vue';

const { rule } = defineProps<{ rule: LearnedRule }>();
const emit = defineEmits<{ change: [rule: LearnedRule] }>();

const PAGE = 10;

const selected = ref(0);
const first = computed(() => selected.value - (selected.value % PAGE));
const page = computed(() => rule.cases.slice(first.value, first.value + PAGE));
const current = computed(() => rule.cases[selected.value]);
const total = computed(() => rule.cases.reduce((sum, { seen }) => sum + seen, 0));

watch(
  () => rule.cases.length,
  () => (selected.value = 0),
);

function setChances(chances: number[]): void {
  emit('change', { ...rule, cases: rule.cases.with(selected.value, { ...current.value, chances }) });
}
</script>

<template>
  <div class="stack">
    <div class="cases" role="group" aria-label="Cases">
      <button
        v-for="(shown, index) in page"
        :key="index"
        :aria-label="`Case ${first + index + 1}`"
        :aria-pressed="first + index === selected"
        :data-tip="`${Number(((100 * shown.seen) / total).toPrecision(2))}% of the sample's cells`"
        @click="selected = first + index"
      >
        <CasePicture :shown="shown" :rule="rule" />
        <span class="bar">
          <span v-for="(chance, i) in shown.chances" :key="i" :style="{ flex: chance, background: rule.palette[i] }" />
        </span>
      </button>
    </div>
    <div v-if="rule.cases.length > PAGE" class="row pages">
      <IconButton :icon="ChevronLeft" label="Commoner cases" :disabled="first === 0" @click="selected = first - PAGE" />
      <span class="hint grow">Cases {{ first + 1 }} to {{ first + page.length }} of {{ rule.cases.length }}</span>
      <IconButton
        :icon="ChevronRight"
        label="Rarer cases"
        :disabled="first + PAGE >= rule.cases.length"
        @click="selected = first + PAGE"
      />
    </div>
    <div class="row current">
      <CasePicture :shown="current" :rule="rule" />
      <p class="hint">Where its neighbours look like this, the cell at the dot takes each colour with this chance.</p>
    </div>
    <CaseChances :chances="current.chances" :palette="rule.palette" @change="setChances" />
  </div>
</template>

<style scoped>
.cases {
  display: grid;
  grid-template-columns: repeat(5, minmax(0, 1fr));
  gap: 4px;
}

.cases button {
  padding: 2px;
  border: 2px solid transparent;
  border-radius: var(--radius);
  background: var(--raised);
  cursor: pointer;
}

.cases button:hover {
  border-color: var(--muted);
}

.cases button[aria-pressed='true'] {
  border-color: var(--accent);
}

.bar {
  display: flex;
  height: 8px;
  margin-top: 2px;
  border: 1px solid #808080;
}

.pages {
  margin: -6px 0;
  text-align: center;
}

.current {
  gap: 10px;
}

.current svg {
  flex: none;
  width: 76px;
  border-radius: var(--radius);
  background: var(--raised);
}
</style>
