import { shallowRef, watch, type Ref } from 'vue';
import type { Step } from '#core/project/document';
import { api, json } from '../host/client';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';
import type { TileSource } from './tile-layer';

export interface Origins extends TileSource {
  /** The recipe of the result that this overlay belongs to. */
  recipe: string;
}

/** The overlay that shows where each part of a step's result comes from. It is empty while `step` returns undefined. */
export function useOrigins(step: () => Step | undefined): Ref<Origins | undefined> {
  const studio = useStudio();
  const notices = useNotices();
  const overlay = shallowRef<Origins>();

  watch(
    [() => step()?.id, () => step()?.result?.recipe, () => studio.stale.has(step()?.id ?? '')],
    async ([id, recipe, isStale], [idBefore], onCleanup) => {
      let outdated = false;
      onCleanup(() => (outdated = true));
      if (id !== idBefore) overlay.value = undefined;
      if (!id || !recipe || isStale) return;
      try {
        const shown = await json(api.origins.$post({ json: { step: id } }));
        if (!outdated) overlay.value = { ...shown, look: 'data', recipe };
      } catch (error) {
        if (!outdated) notices.fail(error);
      }
    },
    { immediate: true },
  );
  return overlay;
}
