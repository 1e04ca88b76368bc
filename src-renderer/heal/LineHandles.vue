<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { Point } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import type { Camera } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';
import DragSurface from '../canvas/DragSurface.vue';
import StageHint from '../canvas/StageHint.vue';
import StageLines from '../canvas/StageLines.vue';
import { rounded, useSteeredValues, type PhotoSpace } from './steering';
import { useHeal } from './store';

const { step, space, editable } = defineProps<{ step: Step; space: PhotoSpace; camera: Camera; editable: boolean }>();
const heal = useHeal();
const values = useSteeredValues(() => step);
/** In the viewport's pixels. A shorter drag is a slip, and a shorter segment has no room for a handle to bend it. */
const MIN_LENGTH = { line: 6, bendable: 48 };

const own = computed(() => (values.value.lines ?? []) as Point[][]);
const found = computed(() => (editable ? (step.result?.findings?.lines ?? []) : []));
/** The engine's own lines stand in until one is moved, which adopts them all. */
const lines = computed(() => (own.value.length > 0 ? own.value : found.value));
const onScreen = computed(() => lines.value.map((line) => line.map(space.toScreen)));
const drawing = shallowRef<Point[]>();
/** The handle in the middle of a segment that is being dragged. It stays that handle until it is let go. */
const bending = shallowRef<{ line: number; segment: number; from: Point[][]; at: Point }>();

const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);
const place = (point: Point) => rounded(space.toPhoto(point));

const middles = computed(() => {
  if (bending.value) return [bending.value];
  return onScreen.value.flatMap((points, line) =>
    points.slice(1).flatMap((to, segment) => {
      const at = { x: (points[segment].x + to.x) / 2, y: (points[segment].y + to.y) / 2 };
      return distance(points[segment], to) < MIN_LENGTH.bendable ? [] : [{ line, segment, at }];
    }),
  );
});

function commit(changed?: Point[][]): void {
  if (changed) heal.drag({ lines: changed });
  bending.value = drawing.value = undefined;
  void heal.commitDrag('Lines');
}

function addLine(): void {
  const [start, end] = drawing.value ?? [];
  commit(end && distance(start, end) >= MIN_LENGTH.line ? [...own.value, [place(start), place(end)]] : undefined);
}

function move(line: number, index: number, to: Point): void {
  heal.drag({ lines: lines.value.with(line, lines.value[line].with(index, place(to))) });
}

function bend(line: number, segment: number, at: Point): void {
  const from = bending.value?.from ?? lines.value;
  bending.value = { line, segment, from, at };
  heal.drag({ lines: from.with(line, from[line].toSpliced(segment + 1, 0, place(at))) });
}

function removePoint(line: number, index: number): void {
  commit(lines.value.with(line, lines.value[line].toSpliced(index, 1)).filter(({ length }) => length > 1));
}
</script>

<template>
  <DragSurface
    v-if="editable"
    label="Pointer"
    :camera="camera"
    @drag="(start, end) => (drawing = [start, end])"
    @finish="addLine"
    @cancel="drawing = undefined"
  />
  <StageLines :lines="onScreen" colour="#ffd43b" :dashed="own.length === 0" />
  <template v-if="editable">
    <StageLines v-if="drawing" :lines="[drawing]" colour="#ffd43b" />
    <template v-for="(points, line) in onScreen" :key="line">
      <DragHandle
        v-for="(at, index) in points"
        :key="index"
        :label="`Line ${line + 1}, point ${index + 1}`"
        :at="at"
        @move="move(line, index, $event)"
        @done="commit()"
        @dblclick="removePoint(line, index)"
        @keydown.delete.prevent="removePoint(line, index)"
      />
    </template>
    <DragHandle
      v-for="{ line, segment, at } in middles"
      :key="`${line} ${segment}`"
      class="middle"
      :label="`Bend line ${line + 1} after point ${segment + 1}`"
      :at="at"
      @move="bend(line, segment, $event)"
      @done="commit()"
    />
    <StageHint v-if="own.length > 0">Drag a small dot to bend a line. Double-click a point to remove it.</StageHint>
    <StageHint v-else>
      Drag along an edge or the middle of a stripe, from well before the hole to well after it.
      <template v-if="found.length > 0">Or move the dashed ones that Mottle found.</template>
    </StageHint>
  </template>
</template>

<style scoped>
button.middle {
  width: 8px;
  height: 8px;
  background: #ffd43b;
}
</style>
