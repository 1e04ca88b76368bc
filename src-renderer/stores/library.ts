import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { Item } from '#core/project/document';
import { canHide } from '#core/project/hiding';
import { dependantsOf, isRemoved, isStep, ownSpots, pictureOf, spotsUnder } from '#core/project/items';
import { removedItems } from '#core/project/removing';
import { api } from '../host/client';
import { newId, pickPictures, uploadOf, type PickedFile } from '../host/files';
import { listHistories } from '../library/histories';
import { useDialogs } from './dialogs';
import { useEditing } from './editing';
import { useNotices } from './notices';
import { useSelection } from './selection';
import { useStudio } from './studio';

/** Imports, renames, reorders, hides and removes the project's pictures and steps. */
export const useLibrary = defineStore('library', () => {
  const studio = useStudio();
  const editing = useEditing();
  const selection = useSelection();
  const notices = useNotices();

  /** The ids of the spots whose runs are listed spot by spot. */
  const unfolded = ref(new Set<string>());

  /** Each picture, followed by its history. */
  const histories = computed(() => listHistories(studio.document, unfolded.value, selection.id));
  const rows = computed(() => histories.value.flat());
  const removed = computed(() => removedItems(studio.document));
  const rowOf = (item: Item) => rows.value.find((row) => row.item.id === item.id);
  /** The other spots that an edit of this item's row is meant for. */
  const spotsWith = (item: Item) =>
    isStep(item) && rowOf(item)?.spots
      ? ownSpots(studio.document, item)
          .slice(1)
          .map(({ id }) => id)
      : [];

  function setUnfolded(item: Item, isUnfolded: boolean): void {
    const first = isStep(item) && item.spot && (spotsUnder(studio.document, item).at(-1) ?? item);
    if (!first) return;
    if (isUnfolded) unfolded.value.add(first.id);
    else unfolded.value.delete(first.id);
  }

  /** What can go into a step: anything drawn that is not made from that step. */
  function candidatesFor(stepId?: string): Item[] {
    const own = stepId ? [stepId, ...dependantsOf(studio.document, stepId).map(({ id }) => id)] : [];
    const listed = rows.value.map(({ item }) => item);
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

  async function toggleHidden(item: Item): Promise<void> {
    if (!isStep(item) || !canHide(item)) return;
    const hidden = !(rowOf(item)?.isHidden ?? item.hidden);
    await editing.edit(
      { kind: 'hide', id: item.id, spots: spotsWith(item), hidden },
      { label: hidden ? 'Hide' : 'Show' },
    );
  }

  async function remove(item: Item): Promise<void> {
    const { id, name } = item;
    const going = isStep(item) && canHide(item) ? [] : dependantsOf(studio.document, id);
    const names = [...new Set(going.filter((step) => !isRemoved(step)).map((step) => `“${step.name}”`))];
    const { length } = names;
    const listed = new Intl.ListFormat('en').format(length > 4 ? [...names.slice(0, 3), `${length - 3} more`] : names);
    const text = `${listed} ${length === 1 ? 'is' : 'are'} made from it, and will go too. All can be restored from Removed, below the library.`;
    const question = { title: `Remove “${name}”?`, text, confirm: 'Remove', dangerous: true };
    if (length > 0 && !(await useDialogs().confirm(question))) return;
    await editing.edit({ kind: 'remove', id, spots: spotsWith(item) }, { label: 'Remove' });
  }

  async function restore({ id }: Item): Promise<void> {
    await editing.edit({ kind: 'restore', id }, { label: 'Restore' });
    selection.open(id);
  }

  async function emptyRemoved(): Promise<void> {
    const text = 'Once the project is closed, what was removed can no longer be brought back.';
    if (await useDialogs().confirm({ title: 'Empty Removed?', text, confirm: 'Empty', dangerous: true }))
      await editing.edit({ kind: 'emptyRemoved' }, { label: 'Empty Removed' });
  }

  return {
    histories,
    rows,
    removed,
    rowOf,
    setUnfolded,
    candidatesFor,
    importFiles,
    rename,
    duplicate,
    shift,
    toggleHidden,
    remove,
    restore,
    emptyRemoved,
  };
});
