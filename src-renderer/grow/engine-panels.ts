import type { Component } from 'vue';
import RulePanel from './learned/RulePanel.vue';
import MarksPanel from './marks/MarksPanel.vue';

/** Extra inspector panels by operation id. Each takes a `step` prop, and replaces the controls of `parameters`. */
export const ENGINE_PANELS: Record<string, { component: Component; parameters: string[] } | undefined> = {
  'grow.learned': { component: RulePanel, parameters: ['rule'] },
  'material.relief': { component: MarksPanel, parameters: ['low', 'high'] },
};
