import { watchDebounced } from '@vueuse/core';
import { onScopeDispose, ref, shallowRef } from 'vue';
import type { Step } from '#core/project/document';
import { api, json } from '../../host/client';
import { useNotices } from '../../stores/notices';

/** `greys` holds one byte per pixel, in base64. */
export interface NodeThumbnail {
  id: string;
  width: number;
  height: number;
  greys: string;
  lowest: number;
  highest: number;
}

/** Fetches the nodes' thumbnails after the result is drawn, while the pool still has their outputs cached. */
export function useThumbnails(step: () => Step) {
  const notices = useNotices();
  const thumbnails = shallowRef(new Map<string, NodeThumbnail>());
  const loading = ref(true);
  let request: AbortController | undefined;

  async function refresh(): Promise<void> {
    request?.abort();
    const { signal } = (request = new AbortController());
    loading.value = true;
    try {
      if (!step().result) return;
      const list = await json(api['node-thumbnails'].$post({ json: { step: step().id } }, { init: { signal } }));
      thumbnails.value = new Map(list.map((thumbnail) => [thumbnail.id, thumbnail]));
    } catch (error) {
      if (!signal.aborted) notices.fail(error);
    } finally {
      if (!signal.aborted) loading.value = false;
    }
  }

  watchDebounced(() => step().result?.recipe, refresh, { immediate: true, debounce: 30, maxWait: 250 });
  onScopeDispose(() => request?.abort());
  return { thumbnails, loading };
}
