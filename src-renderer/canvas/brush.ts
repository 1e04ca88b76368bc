import { computed, type ComputedRef } from 'vue';
import { inputIdsOf } from '#core/project/items';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';

const USUAL = { least: 40, acrossPicture: 30 };

/** The brush's width. Until one is chosen it suits the picture, or it would be a speck on a phone's photo. */
export function useBrushSize(): ComputedRef<number> {
  const [studio, selection] = [useStudio(), useSelection()];
  return computed(() => {
    const shown = studio.picture(selection.id) ?? (selection.step && studio.picture(inputIdsOf(selection.step)[0]));
    const longer = shown ? Math.max(shown.width, shown.height) : 0;
    return studio.settings.brushSize ?? Math.max(USUAL.least, Math.round(longer / USUAL.acrossPicture));
  });
}
