import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import { useSelection } from '../stores/selection';

export type VariationKind = 'seeds' | 'engines';

/** Whether the strip under the picture shows, and what it varies. */
export const useVariations = defineStore('variations', () => {
  const selection = useSelection();
  const kind = ref<VariationKind>();
  const sideBySide = ref(false);

  function show(next: VariationKind | undefined): void {
    kind.value = next;
    sideBySide.value = next === 'engines';
  }

  // Variations are slow to draw, so the strip closes when the selection changes.
  watch([() => selection.id, () => selection.workspace, () => selection.newTask], () => show(undefined), {
    flush: 'sync',
  });

  return { kind, sideBySide, show };
});
