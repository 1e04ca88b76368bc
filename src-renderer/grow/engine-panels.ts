import type { Component } from 'vue';
import RulePanel from './learned/RulePanel.vue';

/** By operation: a part of the inspector, given the `step`, and the parameters that it has controls of its own for. */
export const ENGINE_PANELS: Record<string, { component: Component; parameters: string[] } | undefined> = {
  'grow.learned': { component: RulePanel, parameters: ['rule'] },
};
