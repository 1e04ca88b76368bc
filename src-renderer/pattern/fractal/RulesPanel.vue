<script setup lang="ts">
import { ChevronDown, Download, FolderOpen } from '@lucide/vue';
import { computed, ref } from 'vue';
import { FRACTAL_KINDS, type FractalKind } from '#core/generators/fractal/description';
import { MAX_CLICKABLE_TILES } from '#core/generators/fractal/limits';
import { FRACTAL_EXTENSIONS, readFractalFile, writeFractalFile } from '#core/generators/fractal/text/file';
import type { Step } from '#core/project/document';
import DropMenu from '../../controls/DropMenu.vue';
import IconButton from '../../controls/IconButton.vue';
import MenuItem from '../../controls/MenuItem.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { api, json } from '../../host/client';
import { downloadContent, pickText } from '../../host/files';
import type { Fractal } from './fractal';
import InferForm from './InferForm.vue';
import RulesText from './RulesText.vue';
import TileBoard from './TileBoard.vue';

const MODES = [
  { value: 'text', label: 'Text' },
  { value: 'tiles', label: 'Tiles' },
  { value: 'picture', label: 'From a picture' },
] as const;

const TARGETS: Record<FractalKind, string> = {
  expression: 'A regular expression',
  automaton: 'A finite automaton',
  tiles: 'Substitution tiles',
  'l-system': 'An L-system',
};

const { step, fractal } = defineProps<{ step: Step; fractal: Fractal }>();
const { description, text, values } = fractal;
const mode = ref<(typeof MODES)[number]['value']>(description.value?.kind === 'tiles' ? 'tiles' : 'text');
const busy = ref(false);
const convertible = computed(() => !busy.value && description.value && description.value.kind !== 'l-system');

async function convert(to: FractalKind): Promise<void> {
  busy.value = true;
  const converting = json(api.fractal.convert.$post({ json: { text: text.value, to } }));
  fractal.change(await converting.finally(() => (busy.value = false)), 'Convert');
  if (to !== 'tiles') mode.value = 'text';
}

async function open(): Promise<void> {
  const file = await pickText(FRACTAL_EXTENSIONS, readFractalFile);
  if (!file) return;
  fractal.change(
    { text: file.text, depth: file.depth ?? null, zoom: null, ...(file.ramp && { ramp: [...file.ramp] }) },
    'Open rules',
  );
  if (description.value?.kind !== 'tiles') mode.value = 'text';
}
</script>

<template>
  <section class="panel" aria-label="Rules editor" :aria-busy="busy">
    <header><SegmentedChoice v-model="mode" label="Way of editing" :options="MODES" /></header>
    <RulesText v-if="mode === 'text'" :fractal="fractal" />
    <InferForm v-else-if="mode === 'picture'" class="grow" :step="step" :fractal="fractal" />
    <TileBoard
      v-else-if="description?.kind === 'tiles' && description.tiles.length <= MAX_CLICKABLE_TILES"
      :step="step"
      :fractal="fractal"
      :system="description"
    />
    <div v-else class="stack grow absent">
      <p v-if="!description" class="hint">The text has a mistake. Mend it there first.</p>
      <p v-else-if="description.kind === 'tiles'" class="hint">
        There are over {{ MAX_CLICKABLE_TILES }} tiles, too many to show here. Edit them as text.
      </p>
      <p v-else-if="description.kind === 'l-system'" class="hint">An L-system has no tiles. Edit it as text.</p>
      <template v-else>
        <p class="hint">These rules are an {{ description.kind }}. Tiles can draw the very same picture.</p>
        <button class="button primary" :disabled="busy" @click="convert('tiles')">Convert to tiles</button>
      </template>
    </div>
    <footer class="row">
      <DropMenu>
        <template #trigger
          ><button class="button quiet" :disabled="!convertible">Convert to<ChevronDown /></button
        ></template>
        <MenuItem v-for="kind in FRACTAL_KINDS" :key="kind" :label="TARGETS[kind]" @select="convert(kind)" />
      </DropMenu>
      <span class="grow" />
      <IconButton :icon="FolderOpen" label="Open rules…" @click="open" />
      <IconButton
        :icon="Download"
        label="Save the rules…"
        @click="downloadContent(writeFractalFile(values), `${step.name}.fractal`)"
      />
    </footer>
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(300px, 38%, 480px);
  border-right: 1px solid var(--line);
  background: var(--panel);
}

header,
footer {
  padding: 6px 8px;
}

header {
  border-bottom: 1px solid var(--line);
}

footer {
  border-top: 1px solid var(--line);
}

.grow {
  align-content: start;
}

.absent {
  padding: 12px;
}
</style>
