import { computedAsync } from '@vueuse/core';
import { ref } from 'vue';
import type { Box } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import { api, json } from '../host/client';

/** The box around a heal's hole, in pixels of its photo. Null for a step that has none. */
export function useHole(step: () => Step | undefined) {
  const loading = ref(false);
  const hole = computedAsync<Box | null>(
    async () => {
      const file = step()?.masks.mask;
      return file ? (await json(api['mask-bounds'].$get({ query: { file } }))).box : null;
    },
    null,
    loading,
  );
  return { hole, loading };
}
