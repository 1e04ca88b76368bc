import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Gesture } from '#core/image/gesture-shapes';
import type { Point } from '#core/numeric/box';
import { findOperation } from '#core/operations/list';
import { parseParameters } from '#core/operations/parameters';
import { useBrushSize } from '../canvas/brush';
import { rounded } from './steering';
import { useHeal } from './store';

/** The healing brush and the clone stamp: their source point, and the options for their next stroke. */
export const useClone = defineStore('clone', () => {
  const heal = useHeal();
  const brushSize = useBrushSize();
  const defaults = parseParameters(findOperation('clone.stamp'), {});
  const options = ref({ hardness: Number(defaults.hardness), opacity: Number(defaults.opacity) });
  const aligned = ref(true);
  /** For the healing brush alone, as the stamp is exact. */
  const snaps = ref(true);
  const source = shallowRef<Point>();
  /** From the brush to its source. While `aligned`, the first stroke fixes it for those that follow. */
  const offset = shallowRef<Point>();
  const wantsSource = ref(false);
  /** The pointer, in the picture's pixels. */
  const cursor = shallowRef<Point>();

  const isPicking = computed(() => wantsSource.value || !source.value);

  function setSource(to: Point | undefined): void {
    source.value = to;
    offset.value = undefined;
    wantsSource.value = false;
  }

  /** The offset of a stroke that starts here. */
  function offsetFrom(start: Point): Point | undefined {
    if (isPicking.value || !source.value) return undefined;
    return (aligned.value && offset.value) || rounded({ x: source.value.x - start.x, y: source.value.y - start.y });
  }

  /** Alt makes a gesture an erasing one, which here sets the source. */
  async function finish(gesture: Gesture): Promise<void> {
    const from = offsetFrom(gesture.points[0]);
    if (!from || gesture.erase) return setSource(gesture.points.at(-1));
    offset.value = from;
    const fromSnap = snaps.value && heal.cloneTool === 'clone.heal';
    await heal.clone(gesture, { from, fromSnap, brushSize: brushSize.value, ...options.value });
  }

  watch(
    () => heal.photoId,
    () => setSource(undefined),
  );

  return { options, aligned, snaps, source, wantsSource, cursor, isPicking, setSource, offsetFrom, finish };
});
