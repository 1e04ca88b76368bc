<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { Gesture } from '#core/image/mask-edits';
import { findOperation } from '#core/operations/list';
import type { Step } from '#core/project/document';
import { useBrushSize } from '../canvas/brush';
import { useOrigins } from '../canvas/origins';
import PaintSurface from '../canvas/PaintSurface.vue';
import PictureViewport from '../canvas/PictureViewport.vue';
import { sceneOf } from '../canvas/scene';
import StageHint from '../canvas/StageHint.vue';
import SegmentedChoice from '../controls/SegmentedChoice.vue';
import StepInspector from '../inspector/StepInspector.vue';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';
import VariationButtons from '../variations/VariationButtons.vue';
import GuideSection from './GuideSection.vue';
import { useLiveMix } from './live';
import MixNotices from './MixNotices.vue';
import { PAINT_PARAMETERS, usePainting } from './painting';
import PaintSection from './PaintSection.vue';
import PaintingTools from './PaintingTools.vue';
import TextureList from './TextureList.vue';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const selection = useSelection();

const LOOKS = [
  { value: 'result', label: 'Result' },
  { value: 'regions', label: 'Regions', tip: 'Which texture is where' },
] as const;

const look = ref<'result' | 'regions'>('result');
const brushSize = useBrushSize();
const gesture = shallowRef<Gesture>();
const painting = usePainting(() => step, gesture);
const hasRegions = computed(() => findOperation(step.operation).tintOriginsBy === 'input');
const origins = useOrigins(() => (hasRegions.value && look.value === 'regions' ? step : undefined));
const live = useLiveMix(
  () => step,
  () => origins.value,
);

const scene = computed(() => {
  const picture = step.result ?? studio.jobOf(step.id)?.preview;
  if (!picture) return undefined;
  const overlay = origins.value;
  const covers = live.covers.value;
  return { ...sceneOf(picture, step.id), overlay, liveOverlay: covers, tints: painting.tintsOn(picture) };
});
</script>

<template>
  <WorkspaceFrame>
    <template #toolbar>
      <button class="button" @click="selection.begin('mix', undefined)">New mix</button>
      <PaintingTools v-if="painting.isOffered.value" :step="step" :painting="painting" />
      <span class="grow" />
      <SegmentedChoice v-if="hasRegions" v-model="look" label="Show" :options="LOOKS" />
      <VariationButtons :step="step" />
    </template>
    <PictureViewport
      v-if="scene"
      v-slot="{ camera, repeat }"
      :scene="scene"
      :data-live="live.isComplete.value"
      @complete="live.see"
    >
      <PaintSurface
        v-if="painting.brush.value !== undefined"
        v-model="gesture"
        :camera="camera"
        :tool="painting.brush.value === 0 ? 'eraser' : 'brush'"
        :size="brushSize"
        :sheet="scene.sheet"
        :repeat="repeat"
        @finish="painting.add($event, scene.sheet)"
      />
    </PictureViewport>
    <StageHint v-else>{{ studio.jobOf(step.id) ? 'Mixing…' : 'Press Mix to draw it.' }}</StageHint>
    <template #inspector>
      <StepInspector :step="step" :omit="['guideStrength', ...PAINT_PARAMETERS]" notices-apart>
        <template #first><TextureList :step="step" /></template>
        <template #last>
          <PaintSection v-if="!painting.isEmpty.value" :step="step" />
          <GuideSection v-if="findOperation(step.operation).inputs.guide" :step="step" />
        </template>
      </StepInspector>
      <MixNotices :step="step" />
    </template>
  </WorkspaceFrame>
</template>
