import { computed, ref, shallowRef, watch, watchEffect } from 'vue';
import { cellAt, type CellStyle } from '#core/generators/automata/paint';
import type { CellStroke } from '#core/generators/automata/settings';
import { shapesOf, type Gesture } from '#core/image/gesture-shapes';
import type { Player } from './player';

export type Painting = ReturnType<typeof usePainting>;

/** The cell brush. A stroke is stored with the generation shown, so earlier generations and cell ages are kept. */
export function usePainting(player: Player, look: () => CellStyle | undefined) {
  /** With no tool, dragging pans the picture. */
  const tool = ref<'brush' | 'eraser'>();
  const state = ref(1);
  const width = ref(1);
  const gesture = shallowRef<Gesture>();
  /** The last stroke, drawn by the page until a frame that includes it arrives. */
  const finished = shallowRef<CellStroke>();

  function strokeOf({ points, erase }: Gesture): CellStroke | undefined {
    const frame = player.frame.value;
    const cells = look();
    if (!frame || !cells) return undefined;
    const all = points.map((point) => cellAt(point, frame.view, cells));
    const path = all.filter(({ x, y }, i) => x !== all[i - 1]?.x || y !== all[i - 1].y);
    return { step: player.position.value, state: erase ? 0 : state.value, width: width.value, path };
  }

  function finish(made: Gesture): void {
    finished.value = strokeOf(made);
    const strokes = shapesOf(made).flatMap((copy) => strokeOf(copy) ?? []);
    if (strokes.length > 0) player.commit({ strokes: [...(player.stored.value.strokes ?? []), ...strokes] }, 'Paint');
  }

  watchEffect(() => (player.needsFrames.value = tool.value !== undefined));
  watchEffect(() => (player.isSuspended.value = gesture.value !== undefined));
  watch(player.frame, () => (finished.value = undefined));

  const pending = computed(() => [finished.value, gesture.value && strokeOf(gesture.value)].filter((one) => !!one));
  return { tool, state, width, gesture, pending, finish };
}
