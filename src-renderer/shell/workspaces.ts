import { Bandage, Blend, Expand, Shapes } from '@lucide/vue';
import { defineAsyncComponent, type Component } from 'vue';
import GrowWorkspace from '../grow/GrowWorkspace.vue';
import HealWorkspace from '../heal/HealWorkspace.vue';
import MixWorkspace from '../mix/MixWorkspace.vue';
import type { Workspace } from '../stores/selection';

// Loaded lazily: with its presets and editors it is most of the bundle.
const PatternWorkspace = defineAsyncComponent(() => import('../pattern/PatternWorkspace.vue'));

export const WORKSPACES: Record<Workspace, { title: string; icon: Component; keys: string; component: Component }> = {
  heal: { title: 'Heal', icon: Bandage, keys: '1', component: HealWorkspace },
  mix: { title: 'Mix', icon: Blend, keys: '2', component: MixWorkspace },
  grow: { title: 'Grow', icon: Expand, keys: '3', component: GrowWorkspace },
  pattern: { title: 'Pattern', icon: Shapes, keys: '4', component: PatternWorkspace },
};
