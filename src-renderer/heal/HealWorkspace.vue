<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { Margins } from '#core/numeric/box';
import type { Gesture } from '#core/image/mask-edits';
import { useBrushSize } from '../canvas/brush';
import { shiftGesture, touches } from '../canvas/gestures';
import PaintSurface from '../canvas/PaintSurface.vue';
import PictureViewport from '../canvas/PictureViewport.vue';
import StageHint from '../canvas/StageHint.vue';
import StepInspector from '../inspector/StepInspector.vue';
import EmptyStage from '../shell/EmptyStage.vue';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useStudio } from '../stores/studio';
import CompareSplit from './CompareSplit.vue';
import HealToolbar from './HealToolbar.vue';
import MaskSection from './MaskSection.vue';
import OriginPointer from './OriginPointer.vue';
import { useHealScene } from './scene';
import SourceSection from './SourceSection.vue';
import { useHeal } from './store';

const heal = useHeal();
const studio = useStudio();
const brushSize = useBrushSize();
const gesture = shallowRef<Gesture>();
const split = ref(0.5);
const scene = useHealScene(gesture, split);

const hasHole = computed(() => {
  const margins = Object.values((heal.step?.parameters.extend ?? {}) as Margins);
  return Boolean(heal.step?.masks.mask) || margins.some((margin) => margin > 0);
});
const hint = computed(() => {
  if (gesture.value || heal.pending.length > 0) return undefined;
  if (heal.port === 'sampleMask') return 'Paint where the fill may copy from.';
  if (hasHole.value || heal.hasOutcome) return undefined;
  return studio.settings.spotHeal ? 'Each stroke heals as you let go.' : 'Paint over what should go, then press Heal.';
});

async function finish(drawn: Gesture): Promise<void> {
  const tint = scene.value?.tints?.find(({ name }) => name === heal.port);
  const placed = tint && shiftGesture(drawn, { x: -tint.at.x, y: -tint.at.y });
  if (placed && touches(placed, tint.size)) await heal.paint(placed);
}
</script>

<template>
  <WorkspaceFrame>
    <template v-if="heal.step" #toolbar><HealToolbar :step="heal.step" :has-hole="hasHole" /></template>
    <PictureViewport
      v-if="heal.step && scene"
      v-slot="{ camera, repeat, width }"
      :scene="scene"
      @complete="heal.dropStoredGestures"
    >
      <OriginPointer
        v-if="heal.look === 'sources'"
        :step="heal.step"
        :camera="camera"
        :is-traced="Boolean(scene.overlay) || studio.stale.has(heal.step.id)"
      />
      <CompareSplit
        v-else-if="heal.look === 'compare'"
        v-model="split"
        :step="heal.step"
        :camera="camera"
        :width="width"
      />
      <PaintSurface
        v-else
        v-model="gesture"
        :camera="camera"
        :tool="heal.tool"
        :size="brushSize"
        :sheet="scene.sheet"
        :repeat="repeat"
        @finish="finish"
      />
      <StageHint v-if="hint">{{ hint }}</StageHint>
    </PictureViewport>
    <EmptyStage v-else title="Heal a photo">Open, drop or paste a photo, and paint over what should go.</EmptyStage>
    <template v-if="heal.step" #inspector>
      <StepInspector :step="heal.step">
        <template #first><MaskSection :step="heal.step" /></template>
        <template #last><SourceSection :step="heal.step" /></template>
      </StepInspector>
    </template>
  </WorkspaceFrame>
</template>
