<script setup lang="ts">
import { computed } from 'vue';
import { centreOf, middleOf, type Box, type Point, type Size } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import type { Camera } from '../canvas/camera';
import { layOut, type Repeat } from '../canvas/scene';
import StageLines from '../canvas/StageLines.vue';
import { cornersOf } from '../grow/corners';
import LineHandles from './LineHandles.vue';
import PlaceHandles from './PlaceHandles.vue';
import PlaneHandles from './PlaneHandles.vue';
import { closed, type PhotoSpace } from './steering';
import { useHeal, type Steering } from './store';

/** What steers the fill, over the picture. `at` is where the photo lies on the sheet. */
const { step, camera, hole, photo, sheet, at, repeat } = defineProps<{
  step: Step;
  camera: Camera;
  hole: Box | null;
  photo: Size;
  sheet: Size;
  at: Point;
  repeat: Repeat;
}>();
const heal = useHeal();

const around = computed(() => hole ?? middleOf(photo));
/** In the offset view, all is drawn on the copy that shows the middle of the hole. */
const space = computed<PhotoSpace>(() => {
  const middle = centreOf(around.value);
  const copy =
    repeat === 'offset' && layOut(sheet, repeat).copies.find(({ x, y }) => x + middle.x >= 0 && y + middle.y >= 0);
  const origin = copy ? { x: at.x + copy.x, y: at.y + copy.y } : at;
  return {
    toScreen: ({ x, y }) => camera.toScreen({ x: x + origin.x, y: y + origin.y }),
    toPhoto(point) {
      const { x, y } = camera.toPicture(point);
      return { x: x - origin.x, y: y - origin.y };
    },
  };
});
const foundArea = computed(() =>
  heal.steering === 'sampleMask' && !step.masks.sampleMask ? step.result?.findings?.sourceBox : undefined,
);
/** Each shows while it is edited, and all show with the mask. */
const shows = (name: Steering) => heal.steering === name || (heal.look === 'mask' && !heal.showsSource);
</script>

<template>
  <PlaceHandles
    v-if="hole && (heal.isPlacing || shows('from'))"
    :step="step"
    :hole="hole"
    :space="space"
    :camera="camera"
    :editable="heal.isPlacing"
  />
  <LineHandles
    v-if="shows('lines')"
    :step="step"
    :space="space"
    :camera="camera"
    :editable="heal.steering === 'lines'"
  />
  <PlaneHandles
    v-if="shows('plane')"
    :step="step"
    :hole="around"
    :photo="photo"
    :space="space"
    :editable="heal.steering === 'plane'"
  />
  <StageLines v-if="foundArea" :lines="[closed(cornersOf(foundArea).map(space.toScreen))]" colour="#22d3a0" dashed />
</template>
