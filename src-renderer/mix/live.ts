import { refDebounced, watchDebounced } from '@vueuse/core';
import { computed, onUnmounted, shallowRef, watch, watchEffect } from 'vue';
import { mipRectFor } from '#core/engines/clumps/view-stack';
import type { MipRect } from '#core/image/tiles';
import { findOperation } from '#core/operations/list';
import { POSE_PARAMETERS } from '#core/operations/mix/layers';
import type { LiveEngine, LiveSource } from '#core/operations/mix/live';
import type { Step } from '#core/project/document';
import { isDrawn, liveKeyOf } from '#core/project/recipe';
import { unpack } from '#core/runtime/serialise';
import type { Origins } from '../canvas/origins';
import type { LiveOverlay, VisibleRegion } from '../canvas/scene';
import type { BitmapRegion } from '../canvas/tile-layer';
import { useView } from '../canvas/view';
import { api } from '../host/client';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { LivePictures } from './live-pictures';

/** A view stack is megabytes, so it is not fetched while the view or another control is still moving. */
const FETCH_DELAY_MS = 150;
/** Longer than the gap between an edit and the start of its job. */
const ABANDONED_AFTER_MS = 300;
/** With no more screen pixels than this to one of the view's, half its resolution is nearly the screen's. */
const OVERSAMPLED_SCALE = 2 / 3;

/** A map's role, or null for the leading picture. */
type Role = string | null;

interface ViewRequest {
  key: string;
  rect: MipRect;
  roles: Role[];
}

interface Loaded {
  request: ViewRequest;
  unposedKey: string;
  lacksSpares: boolean;
  engine: LiveEngine;
  pictures: LivePictures;
}

/**
 * Draws a mix in the page as its settings change, and covers the stored result with that until the result has caught up.
 * Where it cannot, as before the first drawing or with another engine, the sliders work like any others.
 */
export function useLiveMix(step: () => Step, regions: () => Origins | undefined) {
  const studio = useStudio();
  const editing = useEditing();
  const view = useView();
  const sight = shallowRef<VisibleRegion & { roles: Role[] }>();
  const loaded = shallowRef<Loaded>();
  const drawn = shallowRef<{ name: string; roles: Role[]; bitmaps(): BitmapRegion[] }>();
  let drawings = 0;

  const key = computed(() => liveKeyOf(studio.document, step()));
  /** Layers of another pose serve too, until the host has the new ones. */
  const unposedKey = computed(() => liveKeyOf(studio.document, step(), POSE_PARAMETERS));
  const isReady = computed(() => loaded.value?.unposedKey === unposedKey.value);
  const liveNames = computed(() => [...(findOperation(step().operation).liveParameters ?? []), ...POSE_PARAMETERS]);
  const values = computed(() => editing.parametersOf(step()));
  const liveValues = computed(() => JSON.stringify(liveNames.value.map((name) => values.value[name])));
  const plan = computed(() => (isReady.value ? loaded.value?.engine.planFor(values.value) : undefined));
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
  const isComplete = computed(
    () => isReady.value && loaded.value?.request === request.value && !loaded.value?.lacksSpares,
  );
  const isUpToDate = computed(() => isDrawn(studio.document, step()));
  const isIdle = computed(() => studio.waiting === 0 && !studio.jobOf(step().id));
  const isAbandoned = computed(() => isIdle.value && !isUpToDate.value);
  const staysAbandoned = refDebounced(isAbandoned, ABANDONED_AFTER_MS);

  /** The screen has the result of the present settings, or there will be none, as after Cancel. */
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

  /** What only a few settings need comes with a second request, so that the others need not wait for it. */
  async function load(withSpares = false): Promise<void> {
    const wanted = request.value;
    const isNeeded = () =>
      wanted === request.value && (wanted !== loaded.value?.request || (withSpares && loaded.value?.lacksSpares));
    if (!wanted || !isNeeded()) return;
    const [response, { openLiveEngine }] = await Promise.all([
      api.mix.view.$post({ json: { ...wanted, withSpares } }),
      import('#core/operations/mix/live'),
    ]);
    const packed = await response.arrayBuffer();
    if (response.status === 204 || !isNeeded()) return;
    stop();
    const source = unpack<LiveSource>(packed);
    const { lacksSpares } = source;
    const engine = openLiveEngine(source);
    loaded.value = { request: wanted, unposedKey: unposedKey.value, lacksSpares, engine, pictures: new LivePictures() };
    // The first drawing is by far the slowest, so it is done before a drag can wait for it.
    plan.value?.prepare();
    redraw();
    if (lacksSpares) await load(true);
  }

  function redraw(): void {
    if (!loaded.value || !isReady.value || isRedundant.value) return;
    const { request, pictures } = loaded.value;
    const planned = plan.value;
    const level = sight.value?.level ?? 0;
    const scale = (view.camera?.view.value.zoom ?? 1) * devicePixelRatio * 2 ** request.rect.level;
    const oversampled = scale <= OVERSAMPLED_SCALE;
    const withRegions = regions() !== undefined;
    let ready: BitmapRegion[] | undefined;
    // Drawn only when a frame asks, as the pointer may move several times before one.
    drawn.value = planned && {
      name: `live ${++drawings}`,
      roles: request.roles,
      bitmaps: () => (ready ??= pictures.show(planned.draw(oversampled), level, withRegions)),
    };
  }

  /** After a drag that was drawn as a proxy, the full view is outdated, and would be too slow for the next drag too. */
  function catchUp(): void {
    if (isRedundant.value) plan.value?.prepare();
  }

  function stop(): void {
    loaded.value?.engine.close();
    loaded.value = drawn.value = undefined;
  }

  /** For the viewport's `complete`. */
  function see(seen: VisibleRegion | undefined): void {
    const roles = [null, ...Object.keys(step().result?.maps ?? {})];
    sight.value = seen && { ...seen, roles: roles.filter((role) => seen.files.includes(fileOf(role))) };
  }

  watch(liveValues, redraw);
  watch(isRedundant, (redundant) => redundant && (drawn.value = undefined));
  watchDebounced(isRedundant, catchUp, { debounce: FETCH_DELAY_MS });
  watch([() => step().id, () => step().result?.width, () => step().result?.height], stop);
  // A new result may bring the stack that the host did not have before.
  watchDebounced([request, () => step().result?.file], () => load().catch(stop), { debounce: FETCH_DELAY_MS });
  watchEffect(() => (editing.drawnInPage = plan.value ? { step: step().id, parameters: liveNames.value } : undefined));
  onUnmounted(() => {
    stop();
    sight.value = editing.drawnInPage = undefined;
  });

  return { isComplete, covers, see };
}
