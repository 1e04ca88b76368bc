import { refDebounced, watchDebounced } from '@vueuse/core';
import { computed, onUnmounted, shallowRef, watch, watchEffect } from 'vue';
import { sharesOf } from '#core/operations/mix/task';
import { cutFor, type Cut } from '#core/engines/clumps/excerpt';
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

/** An excerpt is megabytes, so it is not fetched while the view or another control is still moving. */
const FETCH_DELAY_MS = 150;
/** Longer than the gap between an edit and the start of its job. */
const GIVEN_UP_MS = 300;

/** A map's role, or null for the leading picture. */
type Role = string | null;

interface Wish {
  key: string;
  cut: Cut;
  roles: Role[];
}

/**
 * Draws a mix in the page as its ratios change, and covers the stored result with that until the result has caught up.
 * Where it cannot, as before the first drawing or with another engine, the sliders work like any others.
 */
export function useLiveMix(step: () => Step, regions: () => Origins | undefined) {
  const [studio, editing] = [useStudio(), useEditing()];
  const sight = shallowRef<VisibleRegion & { roles: Role[] }>();
  const loaded = shallowRef<{ wish: Wish; pictures: LivePictures }>();
  const drawn = shallowRef<{ name: string; roles: Role[]; pieces(): BitmapRegion[] }>();

  const key = computed(() => liveKeyOf(studio.document, step()));
  const ratios = computed(() => editing.parametersOf(step()).ratios as number[] | undefined);
  const isReady = computed(() => loaded.value?.wish.key === key.value);
  const shares = () => sharesOf(ratios.value, step().inputs.textures.length);
  const fileOf = (role: Role) => (role === null ? step().result?.file : step().result?.maps?.[role]) ?? '';

  const wish = computed<Wish | undefined>((before) => {
    const { result, inputs } = step();
    if (!result || !sight.value?.roles.length) return undefined;
    const { roles } = sight.value;
    const next = { key: key.value, cut: cutFor(result, sight.value, roles.length * inputs.textures.length), roles };
    return JSON.stringify(next) === JSON.stringify(before) ? before : next;
  });

  /** It has all that the view needs. */
  const isComplete = computed(() => isReady.value && loaded.value?.wish === wish.value);
  const isUpToDate = computed(() => isDrawn(studio.document, step()));
  const isIdle = computed(() => studio.waiting === 0 && !studio.jobOf(step().id));
  const isStuck = computed(() => isIdle.value && !isUpToDate.value);
  const staysStuck = refDebounced(isStuck, GIVEN_UP_MS);

  /** The screen has the result of the present ratios, or there will be none, as after Cancel. */
  const isNeedless = computed(() => {
    if (isStuck.value) return staysStuck.value;
    const [{ files = [], roles = [] } = {}, overlay] = [sight.value, regions()];
    const hasRegions = !overlay || (overlay.recipe === step().result?.recipe && files.includes(overlay.file));
    return isIdle.value && hasRegions && roles.every((role) => files.includes(fileOf(role)));
  });

  const covers = computed<LiveOverlay | undefined>(() => {
    if (!drawn.value) return undefined;
    const { name, roles, pieces } = drawn.value;
    const files = [...roles.map(fileOf), regions()?.file];
    return { name, regionFor: (file) => pieces()[files.indexOf(file)] };
  });

  async function load(): Promise<void> {
    const wanted = wish.value;
    if (!wanted || wanted === loaded.value?.wish) return;
    const response = await api.mix.excerpt.$post({ json: wanted });
    const packed = await response.arrayBuffer();
    if (response.status === 204 || wanted !== wish.value || wanted === loaded.value?.wish) return;
    stop();
    const pictures = new LivePictures(unpack(packed));
    // The first drawing is by far the slowest, so it is done before the hand waits for it.
    pictures.draw(shares(), 0, false);
    loaded.value = { wish: wanted, pictures };
    redraw();
  }

  function redraw(): void {
    if (!loaded.value || !isReady.value || isNeedless.value) return;
    const { wish, pictures } = loaded.value;
    const { cut, roles } = wish;
    const level = Math.max(cut.level, sight.value?.level ?? 0);
    const order = [shares(), level - cut.level, regions() !== undefined] as const;
    let ready: BitmapRegion[] | undefined;
    // Not until a frame asks, as the pointer may move several times before one.
    const pieces = () => (ready ??= pictures.draw(...order).map((bitmap) => ({ box: cut.box, level, bitmap })));
    drawn.value = { name: `ratios ${ratios.value}`, roles, pieces };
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
  watch(isNeedless, (needless) => needless && (drawn.value = undefined));
  watch([() => step().id, () => step().result?.width, () => step().result?.height], stop);
  // A new result may bring the stack that the host did not have before.
  watchDebounced([wish, () => step().result?.file], () => load().catch(stop), { debounce: FETCH_DELAY_MS });
  watchEffect(() => (editing.drawnInPage = isReady.value ? { step: step().id, parameter: 'ratios' } : undefined));
  onUnmounted(() => {
    stop();
    sight.value = editing.drawnInPage = undefined;
  });

  return { isComplete, covers, see };
}
