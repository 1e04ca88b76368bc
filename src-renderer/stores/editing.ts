import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import { operationsFor, TASKS } from '#core/operations/list';
import type { ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import type { Edit } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { api } from '../host/client';
import { newId } from '../host/files';
import { useSelection } from './selection';
import { useStudio } from './studio';

type StepChange = Omit<Extract<Edit, { kind: 'changeStep' }>, 'kind' | 'id'>;
type NewStep = Partial<Omit<Extract<Edit, { kind: 'addStep' }>, 'kind'>>;

/** The edits of the document. */
export const useEditing = defineStore('editing', () => {
  const studio = useStudio();
  const selection = useSelection();
  /** Values that are on their way, so that a control shows what the hand did and not the last reply. */
  const drafts = shallowRef<{ step: string; values: ParameterValues }>();
  /** Counts undos and redos, for views that must then catch up. */
  const travels = ref(0);
  let unsent: { step: string; merge: string; values: ParameterValues } | undefined;
  let gesture = newId();

  /** For use inside `studio.inTurn`. */
  async function sendEdit(edit: Edit, change: Change, draw = false): Promise<void> {
    await studio.send(api.edit.$post({ json: { edit, change, draw } }));
  }

  const edit = (...request: Parameters<typeof sendEdit>) => studio.inTurn(() => sendEdit(...request));

  /** Adds a step with the task's default engine, draws it and opens it. */
  async function addStep(task: string, step: NewStep): Promise<void> {
    const { title } = TASKS[task];
    const id = newId();
    await edit({ kind: 'addStep', id, name: title, operation: operationsFor(task)[0].id, ...step }, { label: title }, true);
    selection.open(id);
  }

  function changeStep(step: Step, change: StepChange, label: string, draw = true): Promise<void> {
    return edit({ kind: 'changeStep', id: step.id, ...change }, { label }, draw);
  }

  /** Until `endGesture`, calls are one undo step. Those that come while an edit is on its way are sent as one. */
  async function setParameters(step: Step, values: ParameterValues, label: string, draw = true): Promise<void> {
    const { id } = step;
    const merge = `${gesture} ${id} ${label}`;
    drafts.value = { step: id, values: { ...(drafts.value?.step === id && drafts.value.values), ...values } };
    if (unsent?.merge === merge) return void Object.assign(unsent.values, values);
    const mine = (unsent = { step: id, merge, values: { ...values } });
    await studio.inTurn(async () => {
      if (unsent === mine) unsent = undefined;
      try {
        await sendEdit({ kind: 'changeStep', id, parameters: mine.values }, { label, merge }, draw);
      } finally {
        if (!unsent) drafts.value = undefined;
      }
    });
  }

  function endGesture(): void {
    gesture = newId();
  }

  function parametersOf(step: Step): ParameterValues {
    return drafts.value?.step === step.id ? { ...step.parameters, ...drafts.value.values } : step.parameters;
  }

  /** Resolves when the drawing ends. It takes no turn of its own, so editing can go on meanwhile. */
  async function draw(id: string, options: { change?: Change; deep?: boolean } = {}): Promise<void> {
    await studio.send(api.draw.$post({ json: { step: id, ...options } }));
  }

  function travel(direction: 'undo' | 'redo'): Promise<void> {
    return studio.inTurn(async () => {
      const before = studio.document;
      await studio.send(api[direction].$post());
      selection.follow(before);
      travels.value++;
    });
  }

  return { travels, sendEdit, edit, addStep, changeStep, setParameters, endGesture, parametersOf, draw, travel };
});
