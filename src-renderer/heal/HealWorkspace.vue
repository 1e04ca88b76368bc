<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { shiftGesture, type Gesture } from '#core/image/gesture-shapes';
import { useBrushSize } from '../canvas/brush';
import { touches, type Tool } from '../canvas/gestures';
import PaintSurface from '../canvas/PaintSurface.vue';
import PictureViewport from '../canvas/PictureViewport.vue';
import StageHint from '../canvas/StageHint.vue';
import StepInspector from '../inspector/StepInspector.vue';
import EmptyStage from '../shell/EmptyStage.vue';
import WorkspaceFrame from '../shell/WorkspaceFrame.vue';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';
import { useClone } from './clone';
import CloneSection from './CloneSection.vue';
import CloneSource from './CloneSource.vue';
import CompareSplit from './CompareSplit.vue';
import HealToolbar from './HealToolbar.vue';
import { useHole } from './hole';
import MaskSection from './MaskSection.vue';
import OriginPointer from './OriginPointer.vue';
import { useHealScene } from './scene';
import SteeringOverlay from './SteeringOverlay.vue';
import SteeringSection from './SteeringSection.vue';
import { hasHole, isMaskPort, useHeal } from './store';

/** These are set on the picture, or under "Steer the fill". */
const STEERED = ['from', 'fromSnap', 'fromRotation', 'fromScale', 'fromMirror', 'lines', 'plane'];
const ORIGIN = { x: 0, y: 0 };

const heal = useHeal();
const clone = useClone();
const studio = useStudio();
const notices = useNotices();
const brushSize = useBrushSize();
const gesture = shallowRef<Gesture>();
const split = ref(0.5);
const againstOriginal = ref(false);
const { hole } = useHole(() => (heal.steering || heal.step?.parameters.from ? heal.step : undefined));
const scene = useHealScene({ gesture, hole, split, againstOriginal });

const photo = computed(() => studio.picture(heal.step?.inputs.photo[0]));
const photoAt = computed(() => (heal.look === 'mask' ? scene.value?.at : heal.step?.result?.frame) ?? ORIGIN);
const isMarked = computed(() => heal.step !== undefined && hasHole(heal.step));
const paints = computed(() => !heal.steering || isMaskPort(heal.steering));
const paintTool = computed(() => (heal.cloneTool ? 'brush' : heal.tool === 'patch' ? 'lasso' : (heal.tool as Tool)));
const hint = computed(() => {
  if (gesture.value || heal.pending.length > 0 || heal.cloneTool) return undefined;
  if (heal.steering === 'sampleMask') return 'Paint where the fill may copy from.';
  if (heal.steering === 'avoidMask' && heal.look === 'mask') return 'Paint what must never be copied.';
  if (heal.steering === 'avoidMask') return 'Click a bad part of the fill, or paint what must never be copied.';
  if (heal.steering === 'from' && !heal.step?.masks.mask) return 'First paint over what should go.';
  if (heal.tool === 'patch' && !heal.steering && heal.isPlacing)
    return 'Move the green box to copy from elsewhere, or draw the next loop.';
  if (heal.tool === 'patch' && !heal.steering) return 'Draw a loop around a bad part, then drag it to a good one.';
  if (heal.steering || isMarked.value || heal.hasOutcome) return undefined;
  return studio.settings.spotHeal ? 'Each stroke heals as you let go.' : 'Paint over what should go, then press Heal.';
});

async function finish(drawn: Gesture): Promise<void> {
  if (!scene.value) return;
  if (heal.cloneTool) return touches(drawn, scene.value.sheet) ? clone.finish(drawn) : undefined;
  const tint = scene.value.tints?.find(({ name }) => name === heal.port);
  if (heal.port === 'avoidMask' && heal.look !== 'mask' && !drawn.erase && (await heal.reject(drawn))) return;
  if (!tint) return notices.tell('This fill comes from another picture. Choose Mask to paint on that.');
  const placed = shiftGesture(drawn, { x: -tint.at.x, y: -tint.at.y });
  if (touches(placed, tint.size)) await heal.paint(placed);
}
</script>

<template>
  <WorkspaceFrame>
    <template v-if="heal.step" #toolbar><HealToolbar :step="heal.step" :has-hole="isMarked" /></template>
    <PictureViewport
      v-if="heal.step && scene && photo"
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
        v-model:against-original="againstOriginal"
        :step="heal.step"
        :camera="camera"
        :width="width"
        :has-original="heal.chain.length > 1"
      />
      <template v-else>
        <PaintSurface
          v-if="paints"
          v-model="gesture"
          :camera="camera"
          :tool="paintTool"
          :size="brushSize"
          :sheet="scene.sheet"
          :repeat="repeat"
          :fills-loops="!heal.cloneTool"
          @hover="clone.cursor = heal.cloneTool ? $event : undefined"
          @finish="finish"
        />
        <CloneSource v-if="heal.cloneTool" :camera="camera" :gesture="gesture" />
        <SteeringOverlay
          v-else
          :step="heal.step"
          :camera="camera"
          :hole="hole"
          :photo="photo"
          :sheet="scene.sheet"
          :at="photoAt"
          :repeat="repeat"
        />
        <StageHint v-if="hint">{{ hint }}</StageHint>
      </template>
    </PictureViewport>
    <EmptyStage v-else title="Heal a photo">Open, drop or paste a photo, and paint over what should go.</EmptyStage>
    <template v-if="heal.step" #inspector>
      <CloneSection v-if="heal.cloneTool" :step="heal.step" :operation="heal.cloneTool" />
      <StepInspector v-else :step="heal.step" :omit="STEERED" :is-ready="heal.isReady">
        <template #first><MaskSection :step="heal.step" /><SteeringSection :step="heal.step" /></template>
      </StepInspector>
    </template>
  </WorkspaceFrame>
</template>
