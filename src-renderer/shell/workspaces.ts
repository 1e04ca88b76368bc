import { Bandage, Blend, Expand } from '@lucide/vue';
import type { Component } from 'vue';
import GrowWorkspace from '../grow/GrowWorkspace.vue';
import HealWorkspace from '../heal/HealWorkspace.vue';
import MixWorkspace from '../mix/MixWorkspace.vue';
import type { Workspace } from '../stores/selection';

export const WORKSPACES: Record<Workspace, { title: string; icon: Component; keys: string; component: Component }> = {
  heal: { title: 'Heal', icon: Bandage, keys: '1', component: HealWorkspace },
  mix: { title: 'Mix', icon: Blend, keys: '2', component: MixWorkspace },
  grow: { title: 'Grow', icon: Expand, keys: '3', component: GrowWorkspace },
};
