import { until, useTimeoutFn } from '@vueuse/core';
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { TASKS } from '#core/operations/tasks';
import { taskOf } from '#core/operations/operation';
import type { ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import type { Edit } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { inputIdsOf } from '#core/project/items';
import { api } from '../host/client';
import { newId } from '../host/files';
import { useSelection, workspaceFor } from './selection';
import { useStudio } from './studio';

type StepChange = Omit<Extract<Edit, { kind: 'changeStep' }>, 'kind' | 'id'>;
type Extras = Pick<Extract<Edit, { kind: 'addStep' }>, 'spot'>;

/** A drag that pauses for this long has its value sent, though it has not ended. */
const IDLE_MS = 400;

/** The edits of the document. Each also accepts a draft step, which its first change adds to the project. */
export const useEditing = defineStore('editing', () => {
  const studio = useStudio();
  const selection = useSelection();
  /** Values that the host has not confirmed yet. Controls show these, so that they do not lag behind the pointer. */
  const optimistic = shallowRef<{ step: string; values: ParameterValues }>();
  /** The parameters whose effect the page renders itself. Their edits are sent only when the drag pauses or ends. */
  const drawnInPage = shallowRef<{ step: string; parameters: string[] }>();
  const dragTimer = useTimeoutFn(() => {}, IDLE_MS, { immediate: false });
  /** The queued batch of values, which later calls add to until it is sent. */
  let unsent: { merge: string; values: ParameterValues } | undefined;
  let gestureId = newId();

  /** For use inside `studio.enqueue`. */
  async function sendEdit(edit: Edit, change: Change, draw = false): Promise<void> {
    await studio.send(api.edit.$post({ json: { edit, change, draw } }));
  }

  const edit = (...request: Parameters<typeof sendEdit>) => studio.enqueue(() => sendEdit(...request));

  /** Adds a draft to the project, and opens it unless the user has moved on. For use inside `studio.enqueue`. */
  async function commitDraft(step: Step, change: Change, extras: Extras = {}): Promise<void> {
    const { id, name, operation, inputs, parameters, seed } = step;
    if (studio.item(id)) return;
    await sendEdit({ kind: 'addStep', id, name, operation, inputs, parameters, seed, ...extras }, change);
    const isMadeFromOne = inputIdsOf(step).length > 0 && taskOf(operation) !== 'mix';
    const isThere = selection.workspace === workspaceFor(taskOf(operation));
    if (isThere && (!isMadeFromOne || selection.id === inputIdsOf(step)[0])) selection.open(id);
  }

  /** Once a step has been drawn or tried, every change redraws it. */
  const isLive = ({ id, result }: Step) => Boolean(result ?? studio.jobOf(id) ?? studio.project?.failures[id]);

  function changeStep(step: Step, changes: StepChange, label: string): Promise<void> {
    const change = { label, merge: newId() };
    return studio.enqueue(async () => {
      await commitDraft(step, change);
      await sendEdit({ kind: 'changeStep', id: step.id, ...changes }, change, isLive(step));
    });
  }

  /**
   * Until `endGesture`, calls are one undo step. Those made while an edit is in flight are coalesced into one request.
   */
  async function setParameters(step: Step, values: ParameterValues, label: string): Promise<void> {
    const { id } = step;
    const change = { label, merge: `${gestureId} ${id} ${label}` };
    if (drawnInPage.value?.step === id && drawnInPage.value.parameters.some((name) => name in values))
      dragTimer.start();
    const earlier = optimistic.value?.step === id ? optimistic.value.values : undefined;
    optimistic.value = { step: id, values: { ...earlier, ...values } };
    if (unsent?.merge === change.merge) return void Object.assign(unsent.values, values);
    const batch = { merge: change.merge, values: { ...values } };
    unsent = batch;
    await studio.enqueue(async () => {
      await until(dragTimer.isPending).toBe(false);
      if (unsent === batch) unsent = undefined;
      try {
        await commitDraft(step, change);
        await sendEdit({ kind: 'changeStep', id, parameters: batch.values }, change, isLive(step));
      } finally {
        if (!unsent) optimistic.value = undefined;
      }
    });
  }

  function endGesture(): void {
    gestureId = newId();
    dragTimer.stop();
  }

  function parametersOf(step: Step): ParameterValues {
    if (optimistic.value?.step !== step.id) return step.parameters;
    const entries = Object.entries({ ...step.parameters, ...optimistic.value.values });
    return Object.fromEntries(entries.filter(([, value]) => value !== null));
  }

  /** Resolves when the drawing ends. The drawing runs outside the edit queue, so editing can go on meanwhile. */
  async function draw(step: Step): Promise<void> {
    const change = { label: TASKS[taskOf(step.operation)].title, merge: newId() };
    await studio.enqueue(() => commitDraft(step, change));
    await studio.send(api.draw.$post({ json: { step: step.id, change, deep: true } }));
  }

  function undoRedo(direction: 'undo' | 'redo'): Promise<void> {
    return studio.enqueue(async () => {
      const before = studio.document;
      await studio.send(api[direction].$post());
      selection.openChangedStep(before);
    });
  }

  return {
    drawnInPage,
    sendEdit,
    edit,
    commitDraft,
    changeStep,
    setParameters,
    endGesture,
    parametersOf,
    draw,
    undoRedo,
  };
});
