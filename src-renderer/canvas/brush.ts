import { computed, type ComputedRef } from 'vue';
import { inputIdsOf } from '#core/project/items';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';

const MIN_DEFAULT_SIZE = 40;
/** The default brush fits this many times along the picture's longer side. */
const BRUSHES_PER_SIDE = 30;

/** The brush's diameter in pixels. Until the user sets one, it scales with the picture's resolution. */
export function useBrushSize(): ComputedRef<number> {
  const studio = useStudio();
  const selection = useSelection();
  return computed(() => {
    const shown = studio.picture(selection.id) ?? (selection.step && studio.picture(inputIdsOf(selection.step)[0]));
    const longer = shown ? Math.max(shown.width, shown.height) : 0;
    return studio.settings.brushSize ?? Math.max(MIN_DEFAULT_SIZE, Math.round(longer / BRUSHES_PER_SIDE));
  });
}
