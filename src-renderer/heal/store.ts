import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { shapesOf, type Gesture } from '#core/image/gesture-shapes';
import type { Margins, Point } from '#core/numeric/box';
import { findOperation } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import type { ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import type { Change } from '#core/project/history';
import { isStep } from '#core/project/items';
import type { MaskChange } from '#main/projects/masks';
import type { Tool } from '../canvas/gestures';
import { api, json } from '../host/client';
import { newId, pickPictures, uploadOf } from '../host/files';
import { isStyle, parametersOfOperation } from '../inspector/parameters';
import { draftOf, useCurrentStep } from '../stores/drafts';
import { useEditing } from '../stores/editing';
import { useNotices } from '../stores/notices';
import { useSelection, workspaceFor } from '../stores/selection';
import { useStudio } from '../stores/studio';

type HealLook = 'mask' | 'compare' | 'result' | 'sources';
/** The tools that copy are named by their operations. */
type CloneTool = 'clone.heal' | 'clone.stamp';
export type MaskPort = 'mask' | 'sampleMask' | 'avoidMask';
/** The ways to steer a fill, each named by its port or its parameter. */
export type Steering = 'sampleMask' | 'avoidMask' | 'from' | 'lines' | 'plane';

interface PendingGesture {
  gesture: Gesture;
  port: MaskPort;
  step: Step;
  /** For a stroke that copies, how it will. */
  copying?: { from: Point; opacity: number };
  /** Its request has ended. It is still drawn until the viewport has the tiles of the new mask. */
  isStored: boolean;
}

const PATCH_OPERATION = 'clone.patch';

export const isMaskPort = (name: Steering | undefined) => name === 'sampleMask' || name === 'avoidMask';

export function hasHole({ masks, parameters }: Step): boolean {
  return Boolean(masks.mask) || Object.values((parameters.extend ?? {}) as Margins).some((margin) => margin > 0);
}

/** The Heal workspace: its tools, and the edits of its masks. */
export const useHeal = defineStore('heal', () => {
  const studio = useStudio();
  const editing = useEditing();
  const notices = useNotices();
  const selection = useSelection();
  const step = useCurrentStep('heal');
  const chosenTool = ref<Tool | CloneTool | 'patch'>('brush');
  const chosenSteering = ref<Steering>();
  const chosenLook = ref<HealLook>();
  /** The parameters that a handle is changing. They are stored when it is let go. */
  const dragged = shallowRef<ParameterValues>();
  /** Gestures that the page draws itself until the stored mask that includes them is on screen. */
  const pending = shallowRef<PendingGesture[]>([]);
  /** By step id, the step that a stroke started on its result. Kept only while strokes are queued. */
  const successors = new Map<string, Step>();

  /** Patch is a lasso whose loop is dragged next. */
  const steering = computed({
    get(): Steering | undefined {
      const { masks, parameters } = step.value ?? {};
      const awaitsDrag = isPatching.value && masks?.mask && !parameters?.from && !hasOutcome.value;
      return chosenSteering.value ?? (awaitsDrag ? 'from' : undefined);
    },
    set: (value) => (chosenSteering.value = value),
  });
  const isPatching = computed(() => chosenTool.value === 'patch' && step.value?.operation === PATCH_OPERATION);
  /** Whether the place to copy from shows its handles. Those of the last patch stay until the next is begun. */
  const isPlacing = computed(
    () => steering.value === 'from' || (!steering.value && isPatching.value && Boolean(step.value?.parameters.from)),
  );
  const port = computed<MaskPort>(() => (isMaskPort(steering.value) ? steering.value : 'mask'));
  const tool = computed({
    get: () => chosenTool.value,
    set(value) {
      chosenTool.value = value;
      if (cloneTool.value || value === 'patch' || port.value === 'mask') steering.value = undefined;
      if (cloneTool.value) chosenLook.value = undefined;
    },
  });
  const cloneTool = computed(() => (taskOf(chosenTool.value) === 'clone' ? chosenTool.value : undefined));
  const hasOutcome = computed(() => Boolean(step.value?.result ?? studio.jobOf(step.value?.id)));
  const look = computed<HealLook>({
    get: () => (port.value !== 'sampleMask' && hasOutcome.value ? (chosenLook.value ?? 'result') : 'mask'),
    set(value) {
      chosenLook.value = value;
      if (value !== 'mask' && port.value === 'sampleMask') steering.value = undefined;
      if (value === 'mask' && cloneTool.value) chosenTool.value = 'brush';
    },
  });
  /** What is painted lies on the other picture that the fill copies from, so the viewport shows that. */
  const showsSource = computed(
    () => look.value === 'mask' && port.value !== 'mask' && Boolean(step.value?.inputs.source),
  );
  /** The steps of this workspace that lead to the current one, the latest first. */
  const chain = computed(() => {
    const steps: Step[] = [];
    for (let item = step.value && studio.item(step.value.inputs.photo[0]); item && isStep(item);) {
      if (workspaceFor(taskOf(item.operation)) !== 'heal') break;
      steps.push(item);
      item = studio.item(item.inputs.photo[0]);
    }
    return step.value ? [step.value, ...steps] : [];
  });
  /** The picture that the retouching started from. */
  const photoId = computed(() => chain.value.at(-1)?.inputs.photo[0]);

  watch(
    () => step.value?.id,
    () => (chosenLook.value = steering.value = dragged.value = undefined),
    { flush: 'sync' },
  );
  // Switch from the mask to the result when a heal of this step starts.
  watch(
    [() => step.value?.id, () => studio.jobOf(step.value?.id)?.id ?? step.value?.result?.recipe],
    ([id, drawing], [idBefore]) => {
      if (id === idBefore && drawing && look.value === 'mask') look.value = 'result';
    },
  );
  watch(
    () => step.value?.operation,
    () => port.value === 'mask' && (steering.value = undefined),
  );

  function steer(way: Steering | undefined): void {
    if (cloneTool.value) chosenTool.value = 'brush';
    steering.value = way;
    if (chosenLook.value !== 'mask') chosenLook.value = undefined;
  }

  function drag(values: ParameterValues): void {
    dragged.value = { ...dragged.value, ...values };
  }

  /** Stores the drag as one undo step. A place to copy from is enough to heal at once. */
  async function commitDrag(label: string): Promise<void> {
    const [target, parameters] = [step.value, dragged.value];
    if (!target || !parameters) return;
    const change = { label, merge: newId() };
    const draws = hasHole(target) && (hasOutcome.value || Boolean(parameters.from));
    await studio.enqueue(async () => {
      try {
        await editing.commitDraft(target, change);
        await editing.sendEdit({ kind: 'changeStep', id: target.id, parameters }, change, draws);
      } finally {
        if (dragged.value === parameters) dragged.value = undefined;
      }
    });
  }

  async function sendMask(to: Step, maskPort: MaskPort, edit: MaskChange, change: Change): Promise<void> {
    await editing.commitDraft(to, change);
    // Who paints across the seam wants it healed as one place.
    const crossesSeam = 'period' in edit && shapesOf({ ...edit, loops: [] } as Gesture).length > 1 && !edit.erase;
    if (crossesSeam && maskPort === 'mask' && to.parameters.border === 'reflect')
      await editing.sendEdit({ kind: 'changeStep', id: to.id, parameters: { border: 'wrap' } }, change);
    await studio.send(api.mask.$post({ json: { step: to.id, port: maskPort, edit, change } }));
    if (maskPort === 'avoidMask' && to.result && look.value !== 'mask') redraw(to.id);
  }

  /** The result belongs to the edit before it, and editing can go on meanwhile. */
  function redraw(id: string): void {
    studio.send(api.draw.$post({ json: { step: id } })).catch(notices.fail);
  }

  /** A heal of the result of `from`, with the last heal's engine and settings. What steered that fill stays behind. */
  function successorOf(from: Step): Step {
    const next = draftOf('heal', [from.id]);
    const { operation, parameters } = [from, ...chain.value].find((one) => taskOf(one.operation) === 'heal') ?? next;
    const kept = parametersOfOperation(operation).filter((one) => isStyle(one) && !one.name.startsWith('from'));
    return { ...next, operation, parameters: Object.fromEntries(kept.map(({ name }) => [name, parameters[name]])) };
  }

  /** The current version of a step, or of its last successor if queued strokes have added any. */
  function latest(from: Step): Step {
    const next = successors.get(from.id);
    return next ? latest(next) : ((studio.item(from.id) as Step | undefined) ?? from);
  }

  /** Shows the gesture until `store` has run in its turn. It still belongs to what was shown when it was drawn. */
  async function whilePending(entry: PendingGesture, store: () => Promise<void>): Promise<void> {
    pending.value = [...pending.value, entry];
    await studio.enqueue(async () => {
      try {
        await store();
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

  /** On a result, painting a hole begins a new step. With the spot brush, it heals as well, all as one undo step. */
  async function paint(gesture: Gesture): Promise<void> {
    const shown = step.value;
    if (!shown) return;
    const entry: PendingGesture = { gesture, port: port.value, step: shown, isStored: false };
    const addsHole = entry.port === 'mask' && !gesture.erase;
    if (chosenTool.value === 'patch' && addsHole) return beginPatch(entry);
    const spot = studio.settings.spotHeal && addsHole;
    const wasOnResult = look.value !== 'mask' && addsHole;
    const change = { label: spot ? 'Spot heal' : gesture.erase ? 'Erase' : 'Paint', merge: newId() };
    await whilePending(entry, async () => {
      let target = latest(shown);
      const isSame = target.id === shown.id;
      const beginsStep = spot ? wasOnResult || !isSame || !shown.result : wasOnResult && isSame;
      if (beginsStep && target.result) successors.set(target.id, (target = successorOf(target)));
      else if (!spot && entry.port === 'mask' && target.id === step.value?.id) look.value = 'mask';
      if (spot) await editing.commitDraft({ ...target, name: 'Spot heal' }, change, { spot });
      await sendMask(target, entry.port, gesture, change);
      if (spot) await studio.send(api.draw.$post({ json: { step: target.id, change } }));
    });
  }

  /** Each loop is a step of its own, which is drawn once it has been dragged. */
  async function beginPatch(entry: PendingGesture): Promise<void> {
    const change = { label: 'Patch', merge: newId() };
    await whilePending(entry, async () => {
      const { id } = latest(entry.step);
      // The step before may still be on its way.
      if (studio.jobOf(id)) await studio.send(api.draw.$post({ json: { step: id } }));
      await addClone(latest(entry.step), { operation: PATCH_OPERATION, name: 'Patch' }, entry.gesture, change);
    });
  }

  /** Adds a step that copies into the gesture, on the result of `under`, or on its photo if it has none. */
  async function addClone(under: Step, given: Partial<Step>, gesture: Gesture, change: Change): Promise<Step> {
    const draft = draftOf('clone', under.result ? [under.id] : under.inputs.photo);
    const parameters = { ...draft.parameters, ...given.parameters, ...(gesture.period && { border: 'wrap' }) };
    const next = { ...draft, ...given, parameters };
    successors.set(under.id, next);
    await editing.commitDraft(next, change, { spot: given.spot });
    if (selection.id === under.id) selection.open(next.id);
    await sendMask(next, 'mask', gesture, change);
    return next;
  }

  /** Each stroke of the healing brush or the clone stamp is a step of its own, drawn at once. */
  async function clone(gesture: Gesture, copying: ParameterValues & { from: Point; opacity: number }): Promise<void> {
    const [shown, operation] = [step.value, cloneTool.value];
    if (!shown || !operation) return;
    const change = { label: findOperation(operation).title, merge: newId() };
    await whilePending({ gesture, port: 'mask', step: shown, copying, isStored: false }, async () => {
      const next = await addClone(latest(shown), { operation, parameters: copying, spot: true }, gesture, change);
      await studio.send(api.draw.$post({ json: { step: next.id, change } }));
    });
  }

  /** Heals the part of the fill under the gesture again, from elsewhere. Gives false if it did not begin on the fill. */
  function reject(gesture: Gesture): Promise<boolean> {
    const request = { id: newId(), gesture, change: { label: 'Not this' } };
    const photo = photoId.value;
    return studio.enqueue(async () => {
      const target = step.value;
      if (!target || photoId.value !== photo) return true;
      // The fill that was clicked on may still be on its way.
      if (studio.stale.has(target.id)) await studio.send(api.draw.$post({ json: { step: target.id } }));
      const { isOnFill } = await studio.send(api.reject.$post({ json: { ...request, step: target.id } }));
      if (isOnFill && selection.id === target.id) {
        selection.open(request.id);
        steering.value = 'avoidMask';
      }
      return isOnFill;
    });
  }

  /** Says what to do, if there is nothing to heal yet. */
  async function isReady(): Promise<boolean> {
    const target = step.value;
    const file = studio.picture(target?.inputs.photo[0])?.file;
    if (target?.operation === PATCH_OPERATION && target.masks.mask && !target.parameters.from) {
      notices.tell('First drag the loop to a good part of the picture.');
      if (!steering.value) steer('from');
      return false;
    }
    if (!target || !file || hasHole(target) || (await json(api['has-erased'].$get({ query: { file } }))).has)
      return true;
    notices.tell('There is nothing to heal yet. Paint over what should go, then press Heal.');
    return false;
  }

  const isShown = (target: Step) =>
    [target.id, latest(target).id].includes(step.value?.id ?? '') || successors.has(step.value?.id ?? '');
  const shownPending = computed(() => pending.value.filter((entry) => isShown(entry.step)));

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
      steering.value = maskPort === 'mask' ? undefined : maskPort;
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
    cloneTool,
    steering,
    isPlacing,
    dragged,
    showsSource,
    chain,
    photoId,
    shownPending,
    steer,
    drag,
    commitDrag,
    isReady,
    paint,
    clone,
    reject,
    dropStoredGestures,
    changeMask,
    loadMask,
    takeMask,
  };
});
