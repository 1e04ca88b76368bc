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
type Extras = Pick<Extract<Edit, { kind: 'addStep' }>, 'masksFrom' | 'spot'>;

/** A hand that has been still for this long may have found its value. */
const REST_MS = 400;

/** The edits of the document. Each takes a draft too, which its first change adds to the project. */
export const useEditing = defineStore('editing', () => {
  const studio = useStudio();
  const selection = useSelection();
  /** Values that are on their way, so that a control shows what the hand did and not the last reply. */
  const underway = shallowRef<{ step: string; values: ParameterValues }>();
  /** A parameter whose effect the page draws by itself. Its edit waits until the hand rests or lets go. */
  const drawnInPage = shallowRef<{ step: string; parameter: string }>();
  const moving = useTimeoutFn(() => {}, REST_MS, { immediate: false });
  let unsent: { merge: string; values: ParameterValues } | undefined;
  let gesture = newId();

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

  /** Once a step has been drawn, its picture follows its controls. */
  const isLive = ({ id, result }: Step) => Boolean(result ?? studio.jobOf(id) ?? studio.project?.failures[id]);

  function changeStep(step: Step, changes: StepChange, label: string): Promise<void> {
    const change = { label, merge: newId() };
    return studio.enqueue(async () => {
      await commitDraft(step, change);
      await sendEdit({ kind: 'changeStep', id: step.id, ...changes }, change, isLive(step));
    });
  }

  /** Until `endGesture`, calls are one undo step. Those that come while an edit is on its way are sent as one. */
  async function setParameters(step: Step, values: ParameterValues, label: string): Promise<void> {
    const { id } = step;
    const change = { label, merge: `${gesture} ${id} ${label}` };
    if (drawnInPage.value?.step === id && drawnInPage.value.parameter in values) moving.start();
    underway.value = { step: id, values: { ...(underway.value?.step === id && underway.value.values), ...values } };
    if (unsent?.merge === change.merge) return void Object.assign(unsent.values, values);
    const mine = (unsent = { merge: change.merge, values: { ...values } });
    await studio.enqueue(async () => {
      await until(moving.isPending).toBe(false);
      if (unsent === mine) unsent = undefined;
      try {
        await commitDraft(step, change);
        await sendEdit({ kind: 'changeStep', id, parameters: mine.values }, change, isLive(step));
      } finally {
        if (!unsent) underway.value = undefined;
      }
    });
  }

  function endGesture(): void {
    gesture = newId();
    moving.stop();
  }

  function parametersOf(step: Step): ParameterValues {
    if (underway.value?.step !== step.id) return step.parameters;
    const entries = Object.entries({ ...step.parameters, ...underway.value.values });
    return Object.fromEntries(entries.filter(([, value]) => value !== null));
  }

  /** Resolves when the drawing ends. That takes no turn, so editing can go on meanwhile. */
  async function draw(step: Step): Promise<void> {
    const change = { label: TASKS[taskOf(step.operation)].title, merge: newId() };
    await studio.enqueue(() => commitDraft(step, change));
    await studio.send(api.draw.$post({ json: { step: step.id, change, deep: true } }));
  }

  function undoRedo(direction: 'undo' | 'redo'): Promise<void> {
    return studio.enqueue(async () => {
      const before = studio.document;
      await studio.send(api[direction].$post());
      selection.follow(before);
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
