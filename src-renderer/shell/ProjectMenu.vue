<script setup lang="ts">
import { Check, ChevronDown, ChevronRight } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import icon from '../../assets/icon.svg';
import { baseName } from '../host/files';
import { useProjects } from '../stores/projects';
import { useStudio } from '../stores/studio';
import { isEnabled, useCommands, type CommandName } from './commands';
import { keysOf } from './keys';

const [studio, projects, commands] = [useStudio(), useProjects(), useCommands()];

const GROUPS: CommandName[][] = [
  ['newProject', 'openProject'],
  ['importPictures', 'export', 'copy'],
  ['saveAs', 'clearUnused', 'closeProject'],
  ['showShortcuts'],
];
const THEMES = { dark: 'Dark', light: 'Light', system: 'As the system' } as const;
</script>

<template>
  <DropdownMenu.Root :modal="false">
    <DropdownMenu.Trigger class="button quiet trigger" data-testid="project-menu" :data-tip="studio.project?.path">
      <img :src="icon" alt="" width="20" height="20" />
      <span class="clip">{{ studio.project?.name ?? 'Mottle' }}</span>
      <ChevronDown />
    </DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content class="floating menu" align="start" :side-offset="4">
        <template v-for="(group, index) in GROUPS" :key="index">
          <DropdownMenu.Separator v-if="index > 0" class="menu-rule" />
          <DropdownMenu.Item
            v-for="name in group"
            :key="name"
            class="menu-item"
            :disabled="!isEnabled(commands[name])"
            @select="commands[name].run"
          >
            {{ commands[name].label }}
            <kbd v-if="commands[name].keys">{{ keysOf(commands[name].keys[0]) }}</kbd>
          </DropdownMenu.Item>
          <DropdownMenu.Sub v-if="index === 0">
            <DropdownMenu.SubTrigger class="menu-item" :disabled="studio.settings.recent.length === 0">
              Open recent <ChevronRight />
            </DropdownMenu.SubTrigger>
            <DropdownMenu.SubContent class="floating menu">
              <DropdownMenu.Item
                v-for="path in studio.settings.recent"
                :key="path"
                class="menu-item"
                :data-tip="path"
                @select="projects.open(path)"
              >
                <span class="clip">{{ baseName(path) }}</span>
              </DropdownMenu.Item>
            </DropdownMenu.SubContent>
          </DropdownMenu.Sub>
        </template>
        <DropdownMenu.Sub>
          <DropdownMenu.SubTrigger class="menu-item">Theme <ChevronRight /></DropdownMenu.SubTrigger>
          <DropdownMenu.SubContent class="floating menu">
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
          </DropdownMenu.SubContent>
        </DropdownMenu.Sub>
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
</template>

<style scoped>
.trigger {
  min-width: 0;
  height: 32px;
  padding: 0 6px;
  font-weight: 600;
}
</style>
