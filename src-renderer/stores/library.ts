import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { Item } from '#core/project/document';
import { dependantsOf, firstOwnSpot, isStep, pictureOf, spotsUnder, spotUnder } from '#core/project/items';
import { api } from '../host/client';
import { newId, pickPictures, uploadOf, type PickedFile } from '../host/files';
import { useDialogs } from './dialogs';
import { useEditing } from './editing';
import { useNotices } from './notices';
import { useSelection } from './selection';
import { useStudio } from './studio';

/** Imports, renames, reorders and removes the project's pictures and steps. */
export const useLibrary = defineStore('library', () => {
  const studio = useStudio();
  const editing = useEditing();
  const selection = useSelection();
  const notices = useNotices();

  /** The steps to list. Of a run of spot heals only the last shows, with their count. */
  const steps = computed(() => {
    const { document } = studio;
    const covered = new Set(document.steps.map((step) => spotUnder(document, step)));
    const listed = document.steps.filter((step) => !covered.has(step) || step.id === selection.id);
    return listed.map((step) => ({ step, spots: step.spot && spotsUnder(document, step).length + 1 }));
  });

  /** What can go into a step: anything drawn that is not made from that step. */
  function candidatesFor(stepId?: string): Item[] {
    const own = stepId ? [stepId, ...dependantsOf(studio.document, stepId).map(({ id }) => id)] : [];
    const listed = [...studio.document.inputs, ...steps.value.map(({ step }) => step)];
    return listed.filter((item) => pictureOf(item) && !own.includes(item.id));
  }

  /** Gives the ids of those that opened. Without files, it asks for them. */
  async function importFiles(given?: PickedFile[]): Promise<string[]> {
    const files = given ?? (await pickPictures({ multiple: true }));
    if (files.length === 0) return [];
    const reply = await studio.enqueue(async () => studio.send(api.import.$post({}, { init: await uploadOf(files) })));
    notices.tell(...reply.notices);
    reply.errors.forEach(notices.fail);
    return reply.ids;
  }

  async function rename({ id, name: before }: Item, typed: string): Promise<void> {
    const name = typed.trim().slice(0, 255);
    if (name && name !== before) await editing.edit({ kind: 'rename', id, name }, { label: 'Rename' });
  }

  async function duplicate(item: Item): Promise<void> {
    if (!isStep(item)) return;
    const copyId = newId();
    await editing.edit({ kind: 'duplicate', id: item.id, copyId }, { label: 'Duplicate' });
    selection.open(copyId);
  }

  async function shift({ id }: Item, by: -1 | 1): Promise<void> {
    await editing.edit({ kind: 'shift', id, by }, { label: 'Reorder' });
  }

  async function remove(item: Item): Promise<void> {
    const { id, name } = item;
    const names = dependantsOf(studio.document, id).map((step) => `“${step.name}”`);
    const { length } = names;
    const listed = new Intl.ListFormat('en').format(length > 4 ? [...names.slice(0, 3), `${length - 3} more`] : names);
    const text = `${listed} ${length === 1 ? 'is' : 'are'} made from it, and will go too. Undo brings all back.`;
    const question = { title: `Remove “${name}”?`, text, confirm: 'Remove', dangerous: true };
    if (length > 0 && !(await useDialogs().confirm(question))) return;
    const first = isStep(item) ? firstOwnSpot(studio.document, item) : item;
    await editing.edit({ kind: 'remove', id: first.id }, { label: 'Remove' });
  }

  return { steps, candidatesFor, importFiles, rename, duplicate, shift, remove };
});
