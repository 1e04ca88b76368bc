<script setup lang="ts">
import { Pencil } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import { cellStyleOf, pictureSize } from '#core/generators/automata/paint';
import { specOf } from '#core/generators/automata/spec';
import type { Settings } from '#core/generators/automata/settings';
import { kindOfStart, dependsOnSeed } from '#core/generators/automata/start';
import type { Step } from '#core/project/document';
import PaintSurface from '../../canvas/PaintSurface.vue';
import PictureViewport from '../../canvas/PictureViewport.vue';
import type { Scene } from '../../canvas/scene';
import StageHint from '../../canvas/StageHint.vue';
import StepInspector from '../../inspector/StepInspector.vue';
import { useStudio } from '../../stores/studio';
import PatternFrame from '../PatternFrame.vue';
import BrushSection from './BrushSection.vue';
import FileMenu from './FileMenu.vue';
import AnimationSection from './AnimationSection.vue';
import LiveCells from './LiveCells.vue';
import { usePainting } from './painting';
import PlayControls from './PlayControls.vue';
import { usePlayer } from './player';
import RuleSection from './RuleSection.vue';
import TimeSection from './TimeSection.vue';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const player = usePlayer(() => step);
const { frame, stored } = player;
const isEditing = ref(false);
/** The file that the viewport last drew in full. */
const shownFile = ref<string>();

/** Returns undefined for invalid settings, whose error the step's header shows. */
function tryScheme(settings: Settings) {
  try {
    return specOf(settings);
  } catch {
    return undefined;
  }
}

const scheme = computed(() => tryScheme(stored.value));
const look = computed(() => scheme.value && cellStyleOf(stored.value, scheme.value.staggered));
const sheet = computed(() => frame.value && look.value && pictureSize(frame.value.view, look.value));
const painting = usePainting(player, () => look.value);
const { tool, gesture, pending, width } = painting;

const seedless = computed(() => scheme.value && !dependsOnSeed(scheme.value, stored.value));
const omitted = computed(() => {
  const { cells, size } = stored.value;
  const isRandom = !cells && scheme.value && kindOfStart(scheme.value.rule, stored.value) === 'random';
  return [
    'rule',
    'table',
    'cells',
    'steps',
    ...(isEditing.value ? [] : ['size', 'edges', 'start', 'symmetry', 'cellSize']),
    ...(isRandom ? [] : ['density', 'patch', 'symmetry']),
    ...(cells ? ['start'] : []),
    ...(size ? [] : ['edges']),
  ];
});

const withSheet = (scene: Scene | undefined): Scene => ({
  subject: step.id,
  ...scene,
  sheet: sheet.value ?? scene!.sheet,
});

// Keep the live frame until the step's stored result for it is on screen.
watchEffect(() => {
  const isCurrent = studio.waiting === 0 && !studio.stale.has(step.id) && shownFile.value === step.result?.file;
  if (frame.value && !player.isActive.value && isCurrent) player.release();
});
</script>

<template>
  <PatternFrame :step="step" :seedless="seedless">
    <template #toolbar>
      <PlayControls :player="player" />
      <button
        class="button quiet"
        :aria-pressed="isEditing"
        data-tip="Paint cells, and change the rule and the grid"
        @click="isEditing = !isEditing"
      >
        <Pencil />Edit
      </button>
      <FileMenu :player="player" :name="step.name" />
    </template>
    <template #default="{ scene }">
      <PictureViewport
        v-if="scene || sheet"
        v-slot="{ camera, repeat }"
        :scene="withSheet(scene)"
        @complete="shownFile = scene?.picture?.file"
      >
        <template v-if="frame && scheme && look && sheet">
          <LiveCells
            :frame="frame"
            :rule="scheme.rule"
            :look="look"
            :pending="pending"
            :camera="camera"
            :repeat="repeat"
          />
          <PaintSurface
            v-if="tool"
            v-model="gesture"
            :camera="camera"
            :tool="tool"
            :size="width * look.cellSize"
            :sheet="sheet"
            :repeat="repeat"
            @finish="painting.finish"
          />
        </template>
      </PictureViewport>
      <StageHint v-if="frame?.population === 0">
        No cell is alive. {{ tool ? 'Paint some, then press Play.' : 'Go back some steps, or press Edit and paint.' }}
      </StageHint>
    </template>
    <template #inspector>
      <StepInspector :step="step" :omit="omitted" :seedless="seedless">
        <template #first>
          <TimeSection :player="player" />
          <template v-if="isEditing">
            <BrushSection :player="player" :painting="painting" :states="scheme?.rule.states ?? 2" />
            <RuleSection :player="player" :scheme="scheme" />
          </template>
        </template>
        <template #last><AnimationSection :player="player" :name="step.name" /></template>
      </StepInspector>
    </template>
  </PatternFrame>
</template>
