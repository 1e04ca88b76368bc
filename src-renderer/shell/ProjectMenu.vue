<script setup lang="ts">
import { Check, ChevronDown } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import icon from '../../assets/icon.svg';
import DropMenu from '../controls/DropMenu.vue';
import MenuItem from '../controls/MenuItem.vue';
import SubMenu from '../controls/SubMenu.vue';
import { useStudio } from '../stores/studio';
import { isEnabled, useCommands, type CommandName } from './commands';
import { keysOf } from './keys';
import { useRecent } from './recent';

const studio = useStudio();
const recent = useRecent();
const commands = useCommands();

const GROUPS: CommandName[][] = [
  ['newProject', 'openProject'],
  ['importPictures', 'export', 'copy'],
  ['saveAs', 'clearUnused', 'closeProject'],
  ['showShortcuts'],
];
const THEMES = { dark: 'Dark', light: 'Light', system: 'As the system' } as const;
</script>

<template>
  <DropMenu>
    <template #trigger>
      <button class="button quiet trigger" data-testid="project-menu" :data-tip="studio.project?.path">
        <img :src="icon" alt="" width="20" height="20" />
        <span class="clip">{{ studio.project?.name ?? 'Mottle' }}</span>
        <ChevronDown />
      </button>
    </template>
    <template v-for="(group, index) in GROUPS" :key="index">
      <hr v-if="index > 0" class="menu-rule" />
      <MenuItem
        v-for="name in group"
        :key="name"
        :label="commands[name].label"
        :disabled="!isEnabled(commands[name])"
        @select="commands[name].run"
      >
        <kbd v-if="commands[name].keys">{{ keysOf(commands[name].keys[0]) }}</kbd>
      </MenuItem>
      <SubMenu v-if="index === 0" label="Open recent" :disabled="recent.list.length === 0">
        <MenuItem
          v-for="{ path, name, isGone } in recent.list"
          :key="path"
          :label="name"
          :data-tip="path"
          @select="recent.open(path)"
        >
          <span v-if="isGone" class="hint">Find it…</span>
        </MenuItem>
      </SubMenu>
    </template>
    <SubMenu label="Theme">
      <DropdownMenu.RadioGroup :model-value="studio.settings.theme">
        <DropdownMenu.RadioItem
          v-for="(label, theme) in THEMES"
          :key="theme"
          class="menu-item"
          :value="theme"
          @select="studio.changeSettings({ theme })"
        >
          {{ label }} <DropdownMenu.ItemIndicator as-child><Check /></DropdownMenu.ItemIndicator>
        </DropdownMenu.RadioItem>
      </DropdownMenu.RadioGroup>
    </SubMenu>
  </DropMenu>
</template>

<style scoped>
.trigger {
  min-width: 0;
  height: 32px;
  padding: 0 6px;
  font-weight: 600;
}
</style>
