import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Gesture } from '#core/image/mask-edits';
import type { Step } from '#core/project/document';
import type { Change } from '#core/project/history';
import type { MaskChange } from '#main/projects/masks';
import type { Tool } from '../canvas/gestures';
import { api } from '../host/client';
import { newId, pickPictures, uploadOf } from '../host/files';
import { draftOf, useCurrentStep } from '../stores/drafts';
import { useEditing } from '../stores/editing';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';

type HealLook = 'mask' | 'compare' | 'result' | 'sources';
export type MaskPort = 'mask' | 'sampleMask';

interface PendingGesture {
  gesture: Gesture;
  port: MaskPort;
  step: Step;
  /** Its request has ended. It is still drawn until the viewport has the tiles of the new mask. */
  isStored: boolean;
}

/** The Heal workspace: its tools, and the edits of its masks. */
export const useHeal = defineStore('heal', () => {
  const studio = useStudio();
  const editing = useEditing();
  const notices = useNotices();
  const step = useCurrentStep('heal');
  const tool = ref<Tool>('brush');
  const port = ref<MaskPort>('mask');
  const chosenLook = ref<HealLook>();
  /** Gestures that the page draws itself until the stored mask that includes them is on screen. */
  const pending = shallowRef<PendingGesture[]>([]);
  /** By step id, the step that a stroke started on its result. Kept only while strokes are queued. */
  const successors = new Map<string, Step>();

  const hasOutcome = computed(() => Boolean(step.value?.result ?? studio.jobOf(step.value?.id)));
  const look = computed<HealLook>({
    get: () => (port.value === 'mask' && hasOutcome.value ? (chosenLook.value ?? 'result') : 'mask'),
    set(value) {
      chosenLook.value = value;
      if (value !== 'mask') port.value = 'mask';
    },
  });

  watch(
    () => step.value?.id,
    () => {
      chosenLook.value = undefined;
      port.value = 'mask';
    },
    { flush: 'sync' },
  );
  // Switch from the mask to the result when a heal of this step starts.
  watch(
    [() => step.value?.id, () => studio.jobOf(step.value?.id)?.id ?? step.value?.result?.recipe],
    ([id, drawing], [idBefore]) => {
      if (id === idBefore && drawing && look.value === 'mask') look.value = 'result';
    },
  );

  async function sendMask(to: Step, maskPort: MaskPort, edit: MaskChange, change: Change): Promise<void> {
    await editing.commitDraft(to, change);
    await studio.send(api.mask.$post({ json: { step: to.id, port: maskPort, edit, change } }));
  }

  /** Adds a step that heals the result of `from`, with the same engine and settings. What steered that fill stays behind. */
  async function addSuccessor(from: Step, change: Change, spot: boolean): Promise<Step> {
    const { operation, parameters } = from;
    const next = { ...draftOf('heal', []), operation, inputs: { photo: [from.id] } };
    next.parameters = { ...parameters, extend: next.parameters.extend };
    successors.set(from.id, next);
    await editing.commitDraft(spot ? { ...next, name: 'Spot heal' } : next, change, {
      ...(spot && { spot }),
    });
    return next;
  }

  /** The current version of a step, or of its last successor if queued strokes have added any. */
  function latest(from: Step): Step {
    const next = successors.get(from.id);
    return next ? latest(next) : ((studio.item(from.id) as Step | undefined) ?? from);
  }

  /**
   * On a result, painting begins a new step. With the spot brush, it heals as well, all as one undo step.
   * A stroke may wait for earlier ones, and still belongs to what was shown when it was drawn.
   */
  async function paint(gesture: Gesture): Promise<void> {
    const shown = step.value;
    if (!shown) return;
    const entry: PendingGesture = { gesture, port: port.value, step: shown, isStored: false };
    const spot = studio.settings.spotHeal && entry.port === 'mask' && !gesture.erase;
    const wasOnResult = look.value !== 'mask' && !gesture.erase;
    const change = { label: spot ? 'Spot heal' : gesture.erase ? 'Erase' : 'Paint', merge: newId() };
    pending.value = [...pending.value, entry];
    await studio.enqueue(async () => {
      try {
        let target = latest(shown);
        const isSame = target.id === shown.id;
        const beginsStep = spot ? wasOnResult || !isSame || !shown.result : wasOnResult && isSame;
        if (beginsStep && target.result) target = await addSuccessor(target, change, spot);
        else if (spot) await editing.commitDraft({ ...target, name: 'Spot heal' }, change, { spot });
        else if (target.id === step.value?.id) look.value = 'mask';
        await sendMask(target, entry.port, gesture, change);
        if (spot) await studio.send(api.draw.$post({ json: { step: target.id, change } }));
      } finally {
        entry.isStored = true;
        pending.value = pending.value.filter((other) => !other.isStored || isShown(other.step));
        if (pending.value.every(({ isStored }) => isStored)) {
          for (const other of pending.value) other.step = latest(other.step);
          successors.clear();
        }
      }
    });
  }

  const isShown = (target: Step) => [target.id, latest(target).id].includes(step.value?.id ?? '');
  const shownGestures = (maskPort: MaskPort) =>
    pending.value.filter((entry) => entry.port === maskPort && isShown(entry.step)).map(({ gesture }) => gesture);

  function dropStoredGestures(): void {
    if (pending.value.some(({ isStored }) => isStored))
      pending.value = pending.value.filter(({ isStored }) => !isStored);
  }

  function changeMask(maskPort: MaskPort, edit: MaskChange, label: string): Promise<void> {
    const shown = step.value;
    return studio.enqueue(async () => {
      if (shown) await sendMask(latest(shown), maskPort, edit, { label, merge: newId() });
      if (maskPort === 'mask') look.value = 'mask';
    });
  }

  async function loadMask(maskPort: MaskPort): Promise<void> {
    const files = await pickPictures({ multiple: false });
    const target = step.value;
    if (!target || files.length === 0) return;
    const merge = newId();
    await studio.enqueue(async () => {
      await editing.commitDraft(target, { label: 'Load mask', merge });
      const query = { step: target.id, port: maskPort, merge };
      const reply = await studio.send(api['import-mask'].$post({ query }, { init: await uploadOf(files) }));
      notices.tell(...reply.notices);
      port.value = maskPort;
      look.value = 'mask';
    });
  }

  /** Makes a picture of the library the mask. */
  function takeMask(item: string): Promise<void> {
    const change = { label: 'Load mask', merge: newId() };
    const target = step.value;
    return studio.enqueue(async () => {
      if (!target) return;
      await editing.commitDraft(target, change);
      await studio.send(api['mask-from'].$post({ json: { step: target.id, port: 'mask', item, change } }));
      look.value = 'mask';
    });
  }

  return {
    step,
    tool,
    port,
    look,
    hasOutcome,
    pending,
    shownGestures,
    paint,
    dropStoredGestures,
    changeMask,
    loadMask,
    takeMask,
  };
});
