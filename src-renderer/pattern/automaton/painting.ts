import { computed, ref, shallowRef, watch, watchEffect } from 'vue';
import { cellAt, type CellStyle } from '#core/generators/automata/paint';
import type { CellStroke } from '#core/generators/automata/settings';
import type { Gesture } from '#core/image/mask-edits';
import type { Player } from './player';

export type Painting = ReturnType<typeof usePainting>;

/** The brush. A stroke belongs to the step that shows, so the cells keep their ages and their past. */
export function usePainting(player: Player, look: () => CellStyle | undefined) {
  /** Without one, dragging moves the picture. */
  const tool = ref<'brush' | 'eraser'>();
  const state = ref(1);
  const width = ref(1);
  const gesture = shallowRef<Gesture>();
  /** Shown until a frame comes that holds it. */
  const finished = shallowRef<CellStroke>();

  function strokeOf({ points, erase }: Gesture): CellStroke | undefined {
    const [frame, cells] = [player.frame.value, look()];
    if (!frame || !cells) return undefined;
    const all = points.map((point) => cellAt(point, frame.view, cells));
    const path = all.filter(({ x, y }, i) => x !== all[i - 1]?.x || y !== all[i - 1].y);
    return { step: player.position.value, state: erase ? 0 : state.value, width: width.value, path };
  }

  function finish(made: Gesture): void {
    finished.value = strokeOf(made);
    if (finished.value) player.rest({ strokes: [...(player.stored.value.strokes ?? []), finished.value] }, 'Paint');
  }

  watchEffect(() => (player.attending.value = tool.value !== undefined));
  watchEffect(() => (player.held.value = gesture.value !== undefined));
  watch(player.frame, () => (finished.value = undefined));

  const pending = computed(() => [finished.value, gesture.value && strokeOf(gesture.value)].filter((one) => !!one));
  return { tool, state, width, gesture, pending, finish };
}
