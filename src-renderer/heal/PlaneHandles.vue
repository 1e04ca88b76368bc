<script setup lang="ts">
import { computed } from 'vue';
import { widen, type Box, type Point, type Size } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import DragHandle from '../canvas/DragHandle.vue';
import StageHint from '../canvas/StageHint.vue';
import StageLines from '../canvas/StageLines.vue';
import { CORNER_NAMES, cornersOf, perspectiveGrid } from '../grow/corners';
import { closed, rounded, useSteeredValues, type PhotoSpace } from './steering';
import { useHeal } from './store';

const { step, hole, photo, space } = defineProps<{
  step: Step;
  hole: Box;
  photo: Size;
  space: PhotoSpace;
  editable: boolean;
}>();
const heal = useHeal();
const values = useSteeredValues(() => step);

const own = computed(() => values.value.plane as Point[] | undefined);
const found = computed(() => step.result?.findings?.planes.at(0));
const corners = computed(
  () => own.value ?? found.value ?? cornersOf(widen(hole, Math.max(hole.width, hole.height) >> 2, photo)),
);
const onScreen = computed(() => corners.value.map(space.toScreen));

/** A corner stops where the four would no longer be a rectangle seen in perspective. */
function move(index: number, to: Point): void {
  const plane = corners.value.with(index, rounded(space.toPhoto(to)));
  if (perspectiveGrid(plane, 2).length > 0) heal.drag({ plane });
}
</script>

<template>
  <StageLines
    v-if="own || editable"
    :lines="[closed(onScreen), ...perspectiveGrid(onScreen, 6)]"
    colour="#6cc5ff"
    :dashed="!own"
    thin
  />
  <template v-if="editable">
    <DragHandle
      v-for="(at, index) in onScreen"
      :key="index"
      :label="CORNER_NAMES[index]"
      :at="at"
      @move="move(index, $event)"
      @done="heal.commitDrag('Perspective')"
    />
    <StageHint v-if="!own">
      {{ found ? 'This is the surface that Mottle found.' : '' }} Drag the corners until the grid lies along the
      surface.
    </StageHint>
  </template>
</template>
