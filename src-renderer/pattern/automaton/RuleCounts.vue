<script setup lang="ts">
import { computed } from 'vue';

/** Toggles for the birth and survival counts of an outer totalistic rule. Any other rule shows nothing. */
const { name } = defineProps<{ name: string }>();
const emit = defineEmits<{ change: [name: string] }>();

const ROWS = [
  { key: 'birth', title: 'Born', tip: 'An empty cell comes alive with so many live neighbours' },
  { key: 'survival', title: 'Lives', tip: 'A live cell lives on with so many live neighbours' },
] as const;

const parts = computed(
  () =>
    (
      /^B(?<birth>\d*)\/S(?<survival>\d*)(?<rest>[VH]?)$/.exec(name) ??
      /^(?<survival>\d*)\/(?<birth>\d*)(?<rest>\/\d+[VH]?)$/.exec(name)
    )?.groups,
);
const isGenerations = computed(() => !name.startsWith('B'));
const counts = computed(() => [...'012345678'.slice(0, name.endsWith('V') ? 5 : name.endsWith('H') ? 7 : 9)]);

function toggle(key: string, count: string): void {
  const before = parts.value?.[key] ?? '';
  const digits = counts.value.filter((digit) => before.includes(digit) !== (digit === count)).join('');
  const { birth, survival, rest }: Record<string, string> = { ...parts.value, [key]: digits };
  emit('change', isGenerations.value ? `${survival}/${birth}${rest}` : `B${birth}/S${survival}${rest}`);
}
</script>

<template>
  <template v-if="parts">
    <div v-for="{ key, title, tip } in ROWS" :key="key" class="row counts" role="group" :aria-label="tip">
      <span class="title" :data-tip="tip">{{ title }}</span>
      <button
        v-for="count in counts"
        :key="count"
        class="button"
        :aria-label="`${title} with ${count}`"
        :aria-pressed="parts[key].includes(count)"
        :disabled="isGenerations && key === 'birth' && count === '0'"
        @click="toggle(key, count)"
      >
        {{ count }}
      </button>
    </div>
  </template>
</template>

<style scoped>
.counts {
  gap: 2px;
}

.title {
  width: 40px;
}

.button {
  flex: 1;
  height: 24px;
  padding: 0;
}
</style>
