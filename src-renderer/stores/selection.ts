import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { taskOf } from '#core/operations/operation';
import type { Item, ProjectDocument } from '#core/project/document';
import { findItem, inputIdsOf, isRemoved, isStep } from '#core/project/items';
import { api } from '../host/client';
import { useStudio } from './studio';

const NAMES = ['heal', 'mix', 'grow', 'pattern'] as const;
export type Workspace = (typeof NAMES)[number];

/** The settings keep the last viewed item of this many projects. */
const MAX_VIEWED = 50;

/** Grow also holds the steps that prepare a sample. */
export function workspaceFor(task: string): Workspace {
  if (['automaton', 'fractal', 'graph'].includes(task)) return 'pattern';
  if (task === 'clone') return 'heal';
  return task === 'heal' || task === 'mix' ? task : 'grow';
}

function workspaceOf(item: Item | undefined): Workspace | undefined {
  return item && isStep(item) ? workspaceFor(taskOf(item.operation)) : undefined;
}

/** The current workspace and the selected item. On a switch of workspace, that item becomes the input there. */
export const useSelection = defineStore('selection', () => {
  const studio = useStudio();
  const workspace = ref<Workspace>('heal');
  const id = ref<string>();
  /** A task that is being set up on the item, instead of editing the item itself. */
  const newTask = ref<string>();

  const item = computed(() => studio.item(id.value));
  /** The item, if it is a step that this workspace edits. */
  const step = computed(() =>
    !newTask.value && item.value && isStep(item.value) && workspaceOf(item.value) === workspace.value
      ? item.value
      : undefined,
  );

  /** A step opens in its own workspace. */
  function open(itemId: string | undefined): void {
    id.value = itemId;
    newTask.value = undefined;
    workspace.value = workspaceOf(item.value) ?? workspace.value;
  }

  function begin(task: string, inputId: string | undefined): void {
    id.value = inputId;
    newTask.value = task;
    workspace.value = workspaceFor(task);
  }

  /** A mix needs several pictures, so switching to Mix selects the last mix instead of the current picture. */
  function switchTo(next: Workspace): void {
    const lastMix = studio.document.steps.findLast((candidate) => workspaceOf(candidate) === 'mix');
    const undrawn = item.value && isStep(item.value) && !item.value.result ? item.value : undefined;
    if (next === 'mix' && workspaceOf(item.value) !== 'mix' && lastMix) id.value = lastMix.id;
    else if (undrawn && workspaceOf(undrawn) !== next) [id.value] = inputIdsOf(undrawn);
    newTask.value = undefined;
    workspace.value = next;
  }

  /** After undo or redo, shows the step that it touched. */
  function openChangedStep(before: ProjectDocument): void {
    const differs = (other: Item) => JSON.stringify(other) !== JSON.stringify(findItem(before, other.id));
    const touched = studio.document.steps.find((other) => !isRemoved(other) && differs(other));
    if (touched) open(touched.id);
  }

  /** Goes back to what the project last had in view, or else to its last item. */
  function restoreViewed(): void {
    const viewed = studio.settings.viewed.find((entry) => studio.items.some((other) => other.id === entry.item));
    open(viewed?.item ?? studio.items.at(-1)?.id);
    workspace.value = NAMES.find((name) => name === viewed?.workspace) ?? workspace.value;
  }

  function saveViewed(): void {
    if (!item.value) return;
    const others = studio.settings.viewed.filter((entry) => !studio.item(entry.item));
    const viewed = [{ item: item.value.id, workspace: workspace.value }, ...others].slice(0, MAX_VIEWED);
    // Sent without delay, as the window may close next. If the host has stopped, a banner already says so.
    api.settings.$post({ json: { viewed } }).catch(() => {});
  }

  watch(
    () => [studio.project?.path, studio.document] as const,
    ([path, document], [pathBefore, before]) => {
      while (item.value && isStep(item.value) && isRemoved(item.value)) [id.value] = inputIdsOf(item.value);
      if (item.value && (path === pathBefore || pathBefore)) return;
      const gone = id.value === undefined ? undefined : findItem(before, id.value);
      const parent = gone && isStep(gone) ? inputIdsOf(gone).find((input) => findItem(document, input)) : undefined;
      if (parent) id.value = parent;
      else if (path !== pathBefore) restoreViewed();
      else if (gone) open(studio.items.at(-1)?.id);
    },
  );
  watch([() => item.value?.id, workspace], saveViewed);

  return { workspace, id, newTask, item, step, open, begin, switchTo, openChangedStep };
});
