import { computed, type ComputedRef } from 'vue';
import { findOperation } from '#core/operations/list';
import type { Item, Step } from '#core/project/document';
import { rootOf } from '#core/project/items';
import { useHeal } from '../heal/store';
import { useEditing } from '../stores/editing';
import { useLibrary } from '../stores/library';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';

/** Where a pattern can go next. One without `run` says what is missing. */
export function useUses(step: () => Step): ComputedRef<{ label: string; run?: () => unknown }[]> {
  const [studio, selection, editing, library, heal] = [
    useStudio(),
    useSelection(),
    useEditing(),
    useLibrary(),
    useHeal(),
  ];

  async function guide(mix: Step): Promise<void> {
    const { id } = step();
    selection.open(mix.id);
    await editing.changeStep(mix, { inputs: { guide: [id] } }, 'Guide');
  }

  async function mask(photo: Item): Promise<void> {
    const { id } = step();
    selection.begin('heal', photo.id);
    await heal.takeMask(id);
  }

  return computed(() => {
    const takesGuide = (other: Step) =>
      'guide' in findOperation(other.operation).inputs &&
      library.candidatesFor(other.id).some(({ id }) => id === step().id);
    const mixes = studio.document.steps.filter(takesGuide);
    const photos = library
      .candidatesFor(step().id)
      .filter((item) => item.id !== step().id && rootOf(studio.document, item));
    return [
      { label: 'A sample to grow', run: () => selection.begin('grow', step().id) },
      { label: 'A texture to mix', run: () => selection.begin('mix', step().id) },
      ...mixes.map((mix) => ({ label: `The guide of “${mix.name}”`, run: () => guide(mix) })),
      ...(mixes.length > 0 ? [] : [{ label: 'A guide (make a mix first)' }]),
      ...photos.map((photo) => ({ label: `A mask on “${photo.name}”`, run: () => mask(photo) })),
      ...(photos.length > 0 ? [] : [{ label: 'A mask (open a photo first)' }]),
    ];
  });
}
