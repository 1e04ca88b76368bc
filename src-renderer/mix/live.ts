import { refDebounced, watchDebounced } from '@vueuse/core';
import { computed, onUnmounted, shallowRef, watch, watchEffect } from 'vue';
import { sharesOf } from '#core/operations/mix/task';
import { mipRectFor, type MipRect } from '#core/engines/clumps/view-stack';
import type { Step } from '#core/project/document';
import { isDrawn, liveKeyOf } from '#core/project/recipe';
import { unpack } from '#core/runtime/serialise';
import type { Origins } from '../canvas/origins';
import type { LiveOverlay, VisibleRegion } from '../canvas/scene';
import type { BitmapRegion } from '../canvas/tile-layer';
import { api } from '../host/client';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { LivePictures } from './live-pictures';

/** A view stack is megabytes, so it is not fetched while the view or another control is still moving. */
const FETCH_DELAY_MS = 150;
/** Longer than the gap between an edit and the start of its job. */
const ABANDONED_AFTER_MS = 300;

/** A map's role, or null for the leading picture. */
type Role = string | null;

interface ViewRequest {
  key: string;
  rect: MipRect;
  roles: Role[];
}

/**
 * Draws a mix in the page as its ratios change, and covers the stored result with that until the result has caught up.
 * Where it cannot, as before the first drawing or with another engine, the sliders work like any others.
 */
export function useLiveMix(step: () => Step, regions: () => Origins | undefined) {
  const studio = useStudio();
  const editing = useEditing();
  const sight = shallowRef<VisibleRegion & { roles: Role[] }>();
  const loaded = shallowRef<{ request: ViewRequest; pictures: LivePictures }>();
  const drawn = shallowRef<{ name: string; roles: Role[]; bitmaps(): BitmapRegion[] }>();

  const key = computed(() => liveKeyOf(studio.document, step()));
  const ratios = computed(() => editing.parametersOf(step()).ratios as number[] | undefined);
  const isReady = computed(() => loaded.value?.request.key === key.value);
  const shares = () => sharesOf(ratios.value, step().inputs.textures.length);
  const fileOf = (role: Role) => (role === null ? step().result?.file : step().result?.maps?.[role]) ?? '';

  const request = computed<ViewRequest | undefined>((before) => {
    const { result, inputs } = step();
    if (!result || !sight.value?.roles.length) return undefined;
    const { roles } = sight.value;
    const next = {
      key: key.value,
      rect: mipRectFor(result, sight.value, roles.length * inputs.textures.length),
      roles,
    };
    return JSON.stringify(next) === JSON.stringify(before) ? before : next;
  });

  /** The loaded view stack covers all that the viewport shows. */
  const isComplete = computed(() => isReady.value && loaded.value?.request === request.value);
  const isUpToDate = computed(() => isDrawn(studio.document, step()));
  const isIdle = computed(() => studio.waiting === 0 && !studio.jobOf(step().id));
  const isAbandoned = computed(() => isIdle.value && !isUpToDate.value);
  const staysAbandoned = refDebounced(isAbandoned, ABANDONED_AFTER_MS);

  /** The screen has the result of the present ratios, or there will be none, as after Cancel. */
  const isRedundant = computed(() => {
    if (isAbandoned.value) return staysAbandoned.value;
    const { files = [], roles = [] } = sight.value ?? {};
    const overlay = regions();
    const hasRegions = !overlay || (overlay.recipe === step().result?.recipe && files.includes(overlay.file));
    return isIdle.value && hasRegions && roles.every((role) => files.includes(fileOf(role)));
  });

  const covers = computed<LiveOverlay | undefined>(() => {
    if (!drawn.value) return undefined;
    const { name, roles, bitmaps } = drawn.value;
    const files = [...roles.map(fileOf), regions()?.file];
    return { name, regionFor: (file) => bitmaps()[files.indexOf(file)] };
  });

  async function load(): Promise<void> {
    const wanted = request.value;
    if (!wanted || wanted === loaded.value?.request) return;
    const response = await api.mix.view.$post({ json: wanted });
    const packed = await response.arrayBuffer();
    if (response.status === 204 || wanted !== request.value || wanted === loaded.value?.request) return;
    stop();
    const pictures = new LivePictures(unpack(packed));
    // The first drawing is by far the slowest, so it is done before a drag can wait for it.
    pictures.draw(shares(), 0, false);
    loaded.value = { request: wanted, pictures };
    redraw();
  }

  function redraw(): void {
    if (!loaded.value || !isReady.value || isRedundant.value) return;
    const { request, pictures } = loaded.value;
    const { rect, roles } = request;
    const level = Math.max(rect.level, sight.value?.level ?? 0);
    const drawnShares = shares();
    const withRegions = regions() !== undefined;
    let ready: BitmapRegion[] | undefined;
    // Drawn only when a frame asks, as the pointer may move several times before one.
    const bitmaps = () =>
      (ready ??= pictures
        .draw(drawnShares, level - rect.level, withRegions)
        .map((bitmap) => ({ box: rect.box, level, bitmap })));
    drawn.value = { name: `ratios ${ratios.value}`, roles, bitmaps };
  }

  function stop(): void {
    loaded.value?.pictures.close();
    loaded.value = drawn.value = undefined;
  }

  /** For the viewport's `complete`. */
  function see(seen: VisibleRegion | undefined): void {
    const roles = [null, ...Object.keys(step().result?.maps ?? {})];
    sight.value = seen && { ...seen, roles: roles.filter((role) => seen.files.includes(fileOf(role))) };
  }

  watch(() => String(ratios.value), redraw);
  watch(isRedundant, (redundant) => redundant && (drawn.value = undefined));
  watch([() => step().id, () => step().result?.width, () => step().result?.height], stop);
  // A new result may bring the stack that the host did not have before.
  watchDebounced([request, () => step().result?.file], () => load().catch(stop), { debounce: FETCH_DELAY_MS });
  watchEffect(() => (editing.drawnInPage = isReady.value ? { step: step().id, parameter: 'ratios' } : undefined));
  onUnmounted(() => {
    stop();
    sight.value = editing.drawnInPage = undefined;
  });

  return { isComplete, covers, see };
}
