<script setup lang="ts">
import { Download, Redo2, Undo2 } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useSelection, type Workspace } from '../stores/selection';
import { useStudio } from '../stores/studio';
import { isEnabled, useCommands } from './commands';
import { keysOf, useShortcuts } from './keys';
import ProjectMenu from './ProjectMenu.vue';
import { WORKSPACES } from './workspaces';

const studio = useStudio();
const selection = useSelection();
const commands = useCommands();
const names = Object.keys(WORKSPACES) as Workspace[];
const SAVE_WORDS = { saved: 'Saved', saving: 'Saving…', failed: '' };

const labelOf = (verb: string, what: string | undefined) => (what ? `${verb}: ${what}` : verb);

useShortcuts(Object.fromEntries(names.map((name) => [WORKSPACES[name].keys, () => selection.switchTo(name)])));
</script>

<template>
  <header class="bar" data-panel>
    <div class="row">
      <ProjectMenu />
      <span v-if="studio.project" class="hint" data-testid="save-state">{{
        SAVE_WORDS[studio.project.save.status]
      }}</span>
    </div>
    <template v-if="studio.project">
      <nav class="row" aria-label="Workspaces">
        <button
          v-for="name in names"
          :key="name"
          class="button quiet tab"
          :aria-pressed="selection.workspace === name"
          :data-tip="`${WORKSPACES[name].title} workspace`"
          :data-keys="WORKSPACES[name].keys"
          @click="selection.switchTo(name)"
        >
          <component :is="WORKSPACES[name].icon" />{{ WORKSPACES[name].title }}
        </button>
      </nav>
      <div class="row end">
        <IconButton
          :icon="Undo2"
          :label="labelOf('Undo', studio.project.undo)"
          :keys="keysOf('Mod+Z')"
          :disabled="!isEnabled(commands.undo)"
          @click="commands.undo.run"
        />
        <IconButton
          :icon="Redo2"
          :label="labelOf('Redo', studio.project.redo)"
          :keys="keysOf('Mod+Shift+Z')"
          :disabled="!isEnabled(commands.redo)"
          @click="commands.redo.run"
        />
        <button class="button" :disabled="!isEnabled(commands.export)" @click="commands.export.run">
          <Download />Export
        </button>
      </div>
    </template>
  </header>
</template>

<style scoped>
.bar {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
  gap: 12px;
  height: 44px;
  padding: 0 10px 0 6px;
  border-bottom: 1px solid var(--line);
}

.tab {
  height: 32px;
  padding: 0 14px;
  font-weight: 500;
}

.end {
  justify-content: flex-end;
}
</style>
