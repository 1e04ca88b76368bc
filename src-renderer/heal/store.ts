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

interface Pending {
  gesture: Gesture;
  port: MaskPort;
  on: Step;
  arrived: boolean;
}

/** The Heal workspace: its tools, and the edits of its masks. */
export const useHeal = defineStore('heal', () => {
  const [studio, editing, notices] = [useStudio(), useEditing(), useNotices()];
  const step = useCurrentStep('heal');
  const tool = ref<Tool>('brush');
  const port = ref<MaskPort>('mask');
  const chosenLook = ref<HealLook>();
  /** Gestures that are shown by the page until the mask that holds them is. */
  const pending = shallowRef<Pending[]>([]);
  /** By step: the one that a stroke began on its result, while strokes are waiting. */
  const carriedOn = new Map<string, Step>();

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
  // Whoever asks for a heal wants to see it.
  watch(
    [() => step.value?.id, () => studio.jobOf(step.value?.id)?.id ?? step.value?.result?.recipe],
    ([id, drawing], [idBefore]) => id === idBefore && drawing && look.value === 'mask' && (look.value = 'result'),
  );

  async function sendMask(to: Step, maskPort: MaskPort, edit: MaskChange, change: Change): Promise<void> {
    await editing.commitDraft(to, change);
    await studio.send(api.mask.$post({ json: { step: to.id, port: maskPort, edit, change } }));
  }

  /** A step on this one's result, with its engine, settings and sources. */
  async function carryOn(from: Step, change: Change, spot: boolean): Promise<Step> {
    const { operation, parameters, inputs, result } = from;
    const next = { ...draftOf('heal', []), operation, inputs: { ...inputs, photo: [from.id] } };
    next.parameters = { ...parameters, extend: next.parameters.extend };
    const sameSize = result?.frame?.width === result?.width && result?.frame?.height === result?.height;
    const masksFrom = sameSize || inputs.source?.length ? { step: from.id, ports: ['sampleMask'] } : undefined;
    carriedOn.set(from.id, next);
    await editing.commitDraft(spot ? { ...next, name: 'Spot heal' } : next, change, {
      masksFrom,
      ...(spot && { spot }),
    });
    return next;
  }

  /** A step as it is now, or the last one that waiting strokes have begun on it. */
  function latest(from: Step): Step {
    const next = carriedOn.get(from.id);
    return next ? latest(next) : ((studio.item(from.id) as Step | undefined) ?? from);
  }

  /**
   * On a result, painting begins a new step. With the spot brush, it heals as well, all as one undo step.
   * A stroke may wait for earlier ones, and still belongs to what was shown when it was drawn.
   */
  async function paint(gesture: Gesture): Promise<void> {
    const shown = step.value;
    if (!shown) return;
    const entry: Pending = { gesture, port: port.value, on: shown, arrived: false };
    const spot = studio.settings.spotHeal && entry.port === 'mask' && !gesture.erase;
    const wasOnResult = look.value !== 'mask' && !gesture.erase;
    const change = { label: spot ? 'Spot heal' : gesture.erase ? 'Erase' : 'Paint', merge: newId() };
    pending.value = [...pending.value, entry];
    await studio.enqueue(async () => {
      try {
        let target = latest(shown);
        const isSame = target.id === shown.id;
        const beginsStep = spot ? wasOnResult || !isSame || !shown.result : wasOnResult && isSame;
        if (beginsStep && target.result) target = await carryOn(target, change, spot);
        else if (spot) await editing.commitDraft({ ...target, name: 'Spot heal' }, change, { spot });
        else if (target.id === step.value?.id) look.value = 'mask';
        await sendMask(target, entry.port, gesture, change);
        if (spot) await studio.send(api.draw.$post({ json: { step: target.id, change } }));
      } finally {
        entry.arrived = true;
        pending.value = pending.value.filter(({ on, arrived }) => !arrived || isShown(on));
        if (pending.value.every(({ arrived }) => arrived)) {
          for (const other of pending.value) other.on = latest(other.on);
          carriedOn.clear();
        }
      }
    });
  }

  const isShown = (on: Step) => [on.id, latest(on).id].includes(step.value?.id ?? '');
  const shownGestures = (maskPort: MaskPort) =>
    pending.value.filter((entry) => entry.port === maskPort && isShown(entry.on)).map(({ gesture }) => gesture);

  function forgetArrived(): void {
    if (pending.value.some(({ arrived }) => arrived)) pending.value = pending.value.filter(({ arrived }) => !arrived);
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
    forgetArrived,
    changeMask,
    loadMask,
    takeMask,
  };
});
