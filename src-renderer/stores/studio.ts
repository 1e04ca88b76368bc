import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { EMPTY_DOCUMENT, type Item, type ProjectDocument } from '#core/project/document';
import { findItem, isRemoved, pictureOf } from '#core/project/items';
import { staleSteps } from '#core/project/recipe';
import type { Settings } from '#main/api/settings';
import type { StudioState } from '#main/api/state';
import { api, apiUrl } from '../host/client';
import { reuse } from './reuse';

/** The window's copy of what the main process holds. Nothing here is changed except by a state from there. */
export const useStudio = defineStore('studio', () => {
  const state = shallowRef<StudioState>();
  const document = shallowRef<ProjectDocument>(EMPTY_DOCUMENT);
  const connected = ref(true);
  const localSettings = ref<Partial<Settings>>({});
  /** The number of edits that are queued or in flight. */
  const waiting = ref(0);
  let queue: Promise<unknown> = Promise.resolve();

  const project = computed(() => state.value?.project);
  const jobs = computed(() => state.value?.jobs ?? []);
  const stale = computed(() => staleSteps(document.value));
  const items = computed<Item[]>(() =>
    [...document.value.inputs, ...document.value.steps].filter((item) => !isRemoved(item)),
  );
  const savedSettings = computed(() => state.value?.settings);
  /** Only read once the first state has come. */
  const settings = computed(() => ({ ...savedSettings.value, ...localSettings.value }) as Settings);

  function applyState(next: StudioState): void {
    if (state.value && next.revision <= state.value.revision) return;
    state.value = reuse(state.value, next);
    document.value = state.value.project?.document ?? EMPTY_DOCUMENT;
  }

  function connect(): void {
    const events = new EventSource(apiUrl('events'));
    let streamed: ProjectDocument | undefined;
    events.onerror = () => (connected.value = false);
    events.onmessage = ({ data }) => {
      const next: StudioState = JSON.parse(data);
      connected.value = true;
      // An event leaves the document out when it has not changed.
      if (next.project) {
        next.project.document ??= streamed;
        streamed = next.project.document;
      }
      applyState(next);
    };
  }

  /** Awaits a request, and applies the state in its response. */
  async function send<Body extends { state: unknown }>(request: Promise<{ json(): Promise<Body> }>): Promise<Body> {
    const body = await (await request).json();
    applyState(body.state as StudioState);
    return body;
  }

  /** Edits go one at a time, so that each sees the project as the one before left it. */
  function enqueue<Value>(action: () => Promise<Value>): Promise<Value> {
    waiting.value++;
    const done = queue.then(action).finally(() => waiting.value--);
    queue = done.catch(() => {});
    return done;
  }

  let settingsTimer: ReturnType<typeof setTimeout> | undefined;

  function changeSettings(changes: Partial<Settings>): void {
    localSettings.value = { ...localSettings.value, ...changes };
    clearTimeout(settingsTimer);
    settingsTimer = setTimeout(sendSettings, 200);
  }

  async function sendSettings(): Promise<void> {
    clearTimeout(settingsTimer);
    settingsTimer = undefined;
    await api.settings.$post({ json: localSettings.value });
  }

  /** Resolves once the main process has every queued edit and changed setting. */
  async function flush(): Promise<void> {
    await Promise.all([queue, settingsTimer && sendSettings()]);
  }

  const item = (id: string | undefined) => (id === undefined ? undefined : findItem(document.value, id));

  function picture(id: string | undefined) {
    const found = item(id);
    return found && pictureOf(found);
  }

  const jobOf = (id: string | undefined) => jobs.value.find((job) => id !== undefined && job.step === id);

  return {
    state,
    document,
    connected,
    project,
    jobs,
    stale,
    items,
    settings,
    waiting,
    connect,
    send,
    enqueue,
    changeSettings,
    flush,
    item,
    picture,
    jobOf,
  };
});
