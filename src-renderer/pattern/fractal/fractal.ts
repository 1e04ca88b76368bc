import { computed } from 'vue';
import { tryFractal } from '#core/generators/fractal/text/parse';
import { TextError } from '#core/generators/fractal/text/tokens';
import { fractalParameters, type FractalParameters } from '#core/operations/fractal/task';
import type { Step } from '#core/project/document';
import { useEditing } from '../../stores/editing';

export type Fractal = ReturnType<typeof useFractal>;

const DEFAULTS = fractalParameters.parse({});

function descriptionOf(text: string) {
  const parsed = tryFractal(text);
  return parsed instanceof TextError ? undefined : parsed;
}

/** A fractal step's settings, with its text parsed. */
export function useFractal(step: () => Step) {
  const editing = useEditing();
  const values = computed<FractalParameters>(() => ({ ...DEFAULTS, ...editing.parametersOf(step()) }));
  const text = computed(() => values.value.text);
  /** Undefined while the text has an error. */
  const description = computed(() => descriptionOf(text.value));

  /** Part of an undo step, which `editing.endGesture` ends. Null goes back to the default. */
  function slide(changes: { [Name in keyof FractalParameters]?: FractalParameters[Name] | null }, label: string): void {
    // A zoom address is only valid in its own base, so a new base clears it.
    const next = changes.text ? descriptionOf(changes.text) : undefined;
    const baseChanged = next && next.base !== (description.value ?? next).base;
    void editing.setParameters(step(), { ...(baseChanged && { zoom: null }), ...changes }, label);
  }

  function change(...request: Parameters<typeof slide>): void {
    slide(...request);
    editing.endGesture();
  }

  const zoomTo = (zoom: string) => change({ zoom }, 'Zoom');
  const zoomOut = () => values.value.zoom && zoomTo(values.value.zoom.slice(0, -1));

  return { values, text, description, slide, change, zoomTo, zoomOut };
}
