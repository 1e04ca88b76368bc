import { useRafFn, useTimeoutFn } from '@vueuse/core';
import { computed, onBeforeUnmount, ref, shallowRef, watch } from 'vue';
import type { Settings } from '#core/generators/automata/settings';
import { MAX_STEPS } from '#core/operations/automaton/cells';
import type { Step } from '#core/project/document';
import { clamp } from '../../canvas/camera';
import { useEditing } from '../../stores/editing';
import { useNotices } from '../../stores/notices';
import { useStudio } from '../../stores/studio';
import { fetchFrame, type CellFrame, type Run } from './requests';

/** Single steps with less than this between them are committed as one edit. */
const COMMIT_DELAY_MS = 500;
/** One frame skips at most this much playing time, so a slow machine plays more slowly instead of jumping. */
const MAX_JUMP_SECONDS = 1 / 12;

export type Player = ReturnType<typeof usePlayer>;

/**
 * Plays and scrubs an automaton by fetching frames, without editing the project. When the playhead stops, its
 * generation is committed to the `steps` parameter as one edit.
 */
export function usePlayer(step: () => Step) {
  const studio = useStudio();
  const editing = useEditing();
  const notices = useNotices();
  const playing = ref(false);
  /** In steps a second. */
  const speed = ref(30);
  /** Fetch frames even while paused, because the brush needs them. */
  const needsFrames = ref(false);
  /** Stops the clock without pausing, as during a brush stroke. */
  const isSuspended = ref(false);
  const playhead = ref<number>();
  const frame = shallowRef<CellFrame>();
  let request: { run: Run; controller: AbortController } | undefined;
  let failedRun: Run | undefined;
  /** The generations that the clock has accumulated and that have not been requested yet. */
  let stepsDue = 0;

  const stored = computed(() => editing.parametersOf(step()) as unknown as Settings);
  const position = computed(() => playhead.value ?? stored.value.steps);
  const run = computed<Run>(() => ({ settings: { ...stored.value, steps: position.value }, seed: step().seed }));
  const isActive = computed(() => playing.value || needsFrames.value || playhead.value !== undefined);

  async function load(): Promise<void> {
    if (request || failedRun === run.value || frame.value?.settings === run.value.settings) return;
    if (!isActive.value && !frame.value) return;
    const current = { run: run.value, controller: new AbortController() };
    request = current;
    try {
      frame.value = await fetchFrame(current.run, current.controller.signal);
    } catch (error) {
      if (current.controller.signal.aborted) return;
      // An error at the stored generation is already shown in the step's header.
      if (playhead.value !== undefined) notices.fail(error);
      playing.value = false;
      playhead.value = frame.value && playhead.value !== undefined ? frame.value.settings.steps : undefined;
      frame.value = undefined;
      failedRun = run.value;
      commit();
    } finally {
      request = undefined;
      void load();
    }
  }

  const clock = useRafFn(
    ({ delta }) => {
      const maxJump = Math.max(1, speed.value * MAX_JUMP_SECONDS);
      stepsDue = isSuspended.value ? 0 : Math.min(stepsDue + (speed.value * delta) / 1000, maxJump);
      if (request || stepsDue < 1) return;
      playhead.value = Math.min(MAX_STEPS, position.value + Math.floor(stepsDue));
      stepsDue %= 1;
      if (playhead.value === MAX_STEPS) pause();
    },
    { immediate: false },
  );

  /** Stores the playhead as `steps`, along with any other changes, as one undo step. */
  function commit(changes: Partial<Settings> = {}, label = 'Steps'): void {
    commitTimer.stop();
    const steps = changes.steps ?? position.value;
    const isChanged = steps !== stored.value.steps || Object.keys(changes).length > 0;
    if (isChanged && studio.item(step().id)) {
      const values = Object.entries({ ...changes, steps }).map(([name, value]) => [name, value ?? null]);
      void editing.setParameters(step(), Object.fromEntries(values), label);
      editing.endGesture();
    }
    playhead.value = playing.value ? steps : undefined;
  }

  const commitTimer = useTimeoutFn(() => commit(), COMMIT_DELAY_MS, { immediate: false });

  /** Moves the playhead without editing the project. `commit` stores it. */
  function seek(to: number): void {
    playing.value = false;
    playhead.value = clamp(to, 0, MAX_STEPS);
    // A late generation can take long to compute, so abort it when a much earlier one is wanted.
    if (request && request.run.settings.steps > 2 * playhead.value + 100) request.controller.abort();
  }

  function stepBy(count: number): void {
    seek(position.value + count);
    commitTimer.start();
  }

  function jumpTo(to: number): void {
    seek(to);
    commit();
  }

  function pause(): void {
    playing.value = false;
    commit();
  }

  function toggle(): void {
    if (playing.value) return pause();
    commitTimer.stop();
    stepsDue = 1;
    playing.value = true;
  }

  /** Drops the live frame, so that the step's stored result shows again. */
  function release(): void {
    request?.controller.abort();
    frame.value = undefined;
  }

  watch([run, isActive], load);
  watch(playing, (isPlaying) => (isPlaying ? clock.resume() : clock.pause()));
  onBeforeUnmount(() => {
    needsFrames.value = false;
    pause();
    release();
  });

  return {
    playing,
    speed,
    needsFrames,
    isSuspended,
    frame,
    stored,
    position,
    run,
    isActive,
    toggle,
    seek,
    stepBy,
    jumpTo,
    commit,
    release,
  };
}
