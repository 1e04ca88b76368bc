import { computed, ref, watch, type Ref } from 'vue';
import type { Size } from '#core/numeric/box';
import { shapesOf, type Gesture } from '#core/image/gesture-shapes';
import type { Strokes } from '#core/operations/fields';
import type { Step } from '#core/project/document';
import { clamp } from '../canvas/camera';
import { touches } from '../canvas/gestures';
import type { Tint } from '../canvas/scene';
import { parametersOfOperation, useParameter } from '../inspector/parameters';
import { useEditing } from '../stores/editing';
import { colourOf } from './textures';

/** A new painting is soft, and adds to the mix. The operation's defaults are what stored paintings were made with. */
const NEW_PAINTING = { brushSoftness: 0.6, paintAdds: true };

/** The settings that matter only once there is paint. */
export const PAINT_PARAMETERS = ['brushSoftness', 'paintAdds'];

export type Painting = ReturnType<typeof usePainting>;

/** Painting where a texture must go. `gesture` is the stroke under way. */
export function usePainting(step: () => Step, gesture: Ref<Gesture | undefined>) {
  const editing = useEditing();
  const strokes = useParameter<Strokes>(step, 'strokes');
  /** The texture that the brush paints, counted from 1. 0 is the eraser. */
  const brush = ref<number>();
  const isOffered = computed(() => parametersOfOperation(step().operation).some(({ name }) => name === 'strokes'));
  const isEmpty = computed(() => !strokes.value.value?.length);

  watch([isOffered, () => step().inputs.textures.length], ([offered, count]) => {
    brush.value = offered && brush.value !== undefined ? Math.min(brush.value, count) : undefined;
  });

  function withGesture(drawn: Gesture | undefined, { width, height }: Size): Strokes {
    const before = strokes.value.value ?? [];
    if (drawn?.kind !== 'stroke') return before;
    const fraction = (length: number, whole: number) => Number(clamp(length / whole, -1, 2).toFixed(4));
    const radius = fraction(
      drawn.points.reduce((most, dab) => Math.max(most, dab.radius), 0),
      width,
    );
    const texture = drawn.erase ? 0 : (brush.value ?? 0);
    const copies = shapesOf(drawn).map(({ points }) =>
      points.map(({ x, y }) => ({ x: fraction(x, width), y: fraction(y, height) })),
    );
    return [...before, ...copies.map((points) => ({ texture, radius, points }))];
  }

  function add(drawn: Gesture, sheet: Size): void {
    if (!touches(drawn, sheet)) return;
    const first = isEmpty.value && NEW_PAINTING;
    void editing.setParameters(step(), { ...first, strokes: withGesture(drawn, sheet) }, 'Paint');
    editing.endGesture();
  }

  function tintsOn(size: Size): Tint[] {
    if (brush.value === undefined) return [];
    const all = withGesture(gesture.value, size);
    const dabsOf = ({ points, radius }: Strokes[number]) =>
      points.map(({ x, y }) => ({ x: x * size.width, y: y * size.height, radius: radius * size.width }));
    return [...new Set(all.map(({ texture }) => texture))].filter(Boolean).map((texture) => ({
      name: `texture ${texture}`,
      colour: colourOf(texture - 1),
      opacity: 0.3,
      at: { x: 0, y: 0 },
      size,
      gestures: all.map((stroke) => ({ kind: 'stroke', erase: stroke.texture !== texture, points: dabsOf(stroke) })),
    }));
  }

  return { brush, isOffered, isEmpty, add, clear: () => strokes.set(undefined), tintsOn };
}
