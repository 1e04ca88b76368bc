import { useRafFn, useTimeoutFn } from '@vueuse/core';
import { computed, onBeforeUnmount, ref, shallowRef, watch } from 'vue';
import type { Settings } from '#core/generators/automata/settings';
import { MAX_STEPS } from '#core/operations/automaton/cells';
import type { Step } from '#core/project/document';
import { clamp } from '../../canvas/camera';
import { useEditing } from '../../stores/editing';
import { useNotices } from '../../stores/notices';
import { useStudio } from '../../stores/studio';
import { fetchFrame, type Frame, type Run } from './requests';

/** Steps taken one by one, with less than this between them, are one edit. */
const SETTLE_MS = 500;
/** A machine that cannot keep the pace plays slower, rather than in longer jumps than this. */
const LONGEST_JUMP_S = 1 / 12;

export type Player = ReturnType<typeof usePlayer>;

/**
 * Shows steps that the project does not hold: playing and scrubbing only fetch frames. Where the playhead comes to rest
 * becomes the step's `steps`, as one edit.
 */
export function usePlayer(step: () => Step) {
  const [studio, editing, notices] = [useStudio(), useEditing(), useNotices()];
  const playing = ref(false);
  /** In steps a second. */
  const speed = ref(30);
  /** Frames are wanted even at rest, as the brush needs them. */
  const attending = ref(false);
  /** Time stands still, as under the brush. */
  const held = ref(false);
  const playhead = ref<number>();
  const frame = shallowRef<Frame>();
  let request: { run: Run; controller: AbortController } | undefined;
  let refused: Run | undefined;
  let owed = 0;

  const stored = computed(() => editing.parametersOf(step()) as unknown as Settings);
  const position = computed(() => playhead.value ?? stored.value.steps);
  const run = computed<Run>(() => ({ settings: { ...stored.value, steps: position.value }, seed: step().seed }));
  const isActive = computed(() => playing.value || attending.value || playhead.value !== undefined);

  async function load(): Promise<void> {
    if (request || refused === run.value || frame.value?.settings === run.value.settings) return;
    if (!isActive.value && !frame.value) return;
    const mine = (request = { run: run.value, controller: new AbortController() });
    try {
      frame.value = await fetchFrame(mine.run, mine.controller.signal);
    } catch (error) {
      if (mine.controller.signal.aborted) return;
      // A stored step says for itself why it cannot be drawn.
      if (playhead.value !== undefined) notices.fail(error);
      playing.value = false;
      playhead.value = frame.value && playhead.value !== undefined ? frame.value.settings.steps : undefined;
      frame.value = undefined;
      refused = run.value;
      rest();
    } finally {
      request = undefined;
      void load();
    }
  }

  const clock = useRafFn(
    ({ delta }) => {
      owed = held.value ? 0 : Math.min(owed + (speed.value * delta) / 1000, Math.max(1, speed.value * LONGEST_JUMP_S));
      if (request || owed < 1) return;
      playhead.value = Math.min(MAX_STEPS, position.value + Math.floor(owed));
      owed %= 1;
      if (playhead.value === MAX_STEPS) pause();
    },
    { immediate: false },
  );

  /** Makes the playhead the step's own, along with any other change. */
  function rest(changes: Partial<Settings> = {}, label = 'Steps'): void {
    settling.stop();
    const steps = changes.steps ?? position.value;
    const isChanged = steps !== stored.value.steps || Object.keys(changes).length > 0;
    if (isChanged && studio.item(step().id)) {
      const values = Object.entries({ ...changes, steps }).map(([name, value]) => [name, value ?? null]);
      void editing.setParameters(step(), Object.fromEntries(values), label);
      editing.endGesture();
    }
    playhead.value = playing.value ? steps : undefined;
  }

  const settling = useTimeoutFn(() => rest(), SETTLE_MS, { immediate: false });

  /** Moves the playhead, until `rest`. */
  function seek(to: number): void {
    playing.value = false;
    playhead.value = clamp(to, 0, MAX_STEPS);
    // A far frame can take long, and is of no use once an earlier one is wanted.
    if (request && request.run.settings.steps > 2 * playhead.value + 100) request.controller.abort();
  }

  function stepBy(count: number): void {
    seek(position.value + count);
    settling.start();
  }

  function jumpTo(to: number): void {
    seek(to);
    rest();
  }

  function pause(): void {
    playing.value = false;
    rest();
  }

  function toggle(): void {
    if (playing.value) return pause();
    settling.stop();
    owed = 1;
    playing.value = true;
  }

  /** Lets the step's own picture show again. */
  function release(): void {
    request?.controller.abort();
    frame.value = undefined;
  }

  watch([run, isActive], load);
  watch(playing, (isPlaying) => (isPlaying ? clock.resume() : clock.pause()));
  onBeforeUnmount(() => {
    attending.value = false;
    pause();
    release();
  });

  return {
    ...{ playing, speed, attending, held, frame, stored, position, run, isActive },
    ...{ toggle, seek, stepBy, jumpTo, rest, release },
  };
}
