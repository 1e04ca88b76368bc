import { defineStore } from 'pinia';
import { ref } from 'vue';
import { messageOf } from '#core/runtime/errors';
import { RequestError } from '../host/client';

export interface Notice {
  id: number;
  text: string;
  isError: boolean;
}

const SHOWN_MS = 6000;
const ERROR_SHOWN_MS = 20_000;
const MAX_SHOWN = 4;

/** Short messages over the picture. An error stays long enough to be read twice. */
export const useNotices = defineStore('notices', () => {
  const list = ref<Notice[]>([]);
  let lastId = 0;

  function add(text: string, isError: boolean): void {
    const id = ++lastId;
    list.value = [...list.value.filter((notice) => notice.text !== text), { id, text, isError }].slice(-MAX_SHOWN);
    setTimeout(() => dismiss(id), (isError ? ERROR_SHOWN_MS : SHOWN_MS) + 30 * text.length);
  }

  function dismiss(id: number): void {
    list.value = list.value.filter((notice) => notice.id !== id);
  }

  function tell(...texts: string[]): void {
    for (const text of texts) add(text, false);
  }

  function fail(error: unknown): void {
    if (error instanceof RequestError && error.problem.cancelled) return;
    if (error instanceof Error && !(error instanceof RequestError)) console.error(error);
    add(messageOf(error), true);
  }

  return { list, tell, fail, dismiss };
});
