import { computed, shallowRef, watch, type ComputedRef } from 'vue';
import type { Size } from '#core/numeric/box';
import { operationsFor } from '#core/operations/list';
import { TASKS } from '#core/operations/tasks';
import { DEFAULT_SEED, parseParameters, type ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import { tilingOf } from '#core/project/tiling';
import { newId } from '../host/files';
import { useSelection, workspaceFor } from './selection';
import { useStudio } from './studio';

/** A mix of large photos starts small enough for live sliders, and Grow starts larger than its sample, up to 4096. */
function startingSize(task: string, first: Size | undefined): { size: Size } | undefined {
  const longer = first ? Math.max(first.width, first.height) : 0;
  const square = (side: number) => ({ size: { width: side, height: side } });
  if (task === 'mix' && longer > 1024) return square(1024);
  return task === 'grow' ? square(longer < 1024 ? 1024 : longer < 2048 ? 2048 : 4096) : undefined;
}

/** A step on a picture that tiles starts with settings that keep it tiling. */
function startingEdges(task: string, first: string): ParameterValues | undefined {
  const tile = tilingOf(useStudio().document, first);
  if (task === 'even' || task === 'material') return tile === 'both' ? { edges: 'wrap' } : undefined;
  if (task === 'heal' || task === 'clone')
    return tile === 'none' ? undefined : { border: tile === 'both' ? 'wrap' : tile };
  return task === 'grow' || task === 'mix' ? { tile } : undefined;
}

/** A step that is not in the project yet, with the task's default engine and `pictures` in its first port. */
export function draftOf(task: string, pictures: string[]): Step {
  const [operation] = operationsFor(task);
  return {
    id: newId(),
    name: TASKS[task].title,
    operation: operation.id,
    inputs: { [Object.keys(operation.inputs)[0]]: pictures },
    masks: {},
    parameters: parseParameters(operation, {
      ...startingSize(task, useStudio().picture(pictures[0])),
      ...startingEdges(task, pictures[0]),
    }),
    seed: DEFAULT_SEED,
  };
}

/** The step that a workspace edits: the selected one, or else a draft on the selected picture. */
export function useCurrentStep(defaultTask: string): ComputedRef<Step | undefined> {
  const selection = useSelection();
  const studio = useStudio();
  const isShowing = computed(() => selection.workspace === workspaceFor(defaultTask));
  const inputId = computed(() =>
    isShowing.value && !selection.step && studio.picture(selection.id) ? selection.id : undefined,
  );
  const draft = shallowRef<Step>();
  // Not computed, as it must keep its id through every other change of the project.
  watch(
    [inputId, () => selection.newTask],
    ([id, task]) => (draft.value = id === undefined ? undefined : draftOf(task ?? defaultTask, [id])),
    { immediate: true, flush: 'sync' },
  );
  return computed(
    () => (isShowing.value && selection.step) || ((studio.item(draft.value?.id) as Step | undefined) ?? draft.value),
  );
}
