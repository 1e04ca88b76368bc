import { defineAsyncComponent, type Component } from 'vue';

/** By task: the editor of a pattern, which is given the `step`. */
export const EDITORS: Record<string, Component> = {
  graph: defineAsyncComponent(() => import('./graph/GraphEditor.vue')),
  automaton: defineAsyncComponent(() => import('./automaton/AutomatonEditor.vue')),
  fractal: defineAsyncComponent(() => import('./fractal/FractalEditor.vue')),
};
