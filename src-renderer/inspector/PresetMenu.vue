<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { DropdownMenu } from 'reka-ui/namespaced';
import { computed } from 'vue';
import { findOperation } from '#core/operations/list';
import { carryOver, type ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import { useDialogs } from '../stores/dialogs';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { isStyle, parametersOfOperation } from './parameters';

const { step } = defineProps<{ step: Step }>();
const [studio, editing, dialogs] = [useStudio(), useEditing(), useDialogs()];

const presets = computed(() => studio.settings.presets.filter(({ operation }) => operation === step.operation));
const names = computed(() =>
  parametersOfOperation(step.operation)
    .filter(isStyle)
    .map(({ name }) => name),
);
const without = (name: string) =>
  studio.settings.presets.filter((preset) => preset.operation !== step.operation || preset.name !== name);

function apply(values: ParameterValues, label: string): Promise<void> {
  const valid = carryOver(values, findOperation(step.operation));
  return editing.changeStep(
    step,
    { parameters: Object.fromEntries(names.value.map((name) => [name, valid[name] ?? null])) },
    label,
  );
}

async function save(): Promise<void> {
  const name = await dialogs.show<string>({ kind: 'name', title: 'Save these settings as a preset' });
  const parameters = Object.fromEntries(names.value.map((parameter) => [parameter, step.parameters[parameter]]));
  if (name) studio.changeSettings({ presets: [...without(name), { operation: step.operation, name, parameters }] });
}
</script>

<template>
  <DropdownMenu.Root v-if="names.length > 0" :modal="false">
    <DropdownMenu.Trigger as-child><IconButton :icon="Ellipsis" label="Presets" /></DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content class="floating menu" align="end">
        <DropdownMenu.Item class="menu-item" @select="apply({}, 'Reset')">Default settings</DropdownMenu.Item>
        <DropdownMenu.Item
          v-for="{ name, parameters } in presets"
          :key="name"
          class="menu-item"
          @select="apply(parameters, 'Preset')"
        >
          <span class="clip">{{ name }}</span>
        </DropdownMenu.Item>
        <DropdownMenu.Separator class="menu-rule" />
        <DropdownMenu.Item class="menu-item" @select="save">Save as a preset…</DropdownMenu.Item>
        <DropdownMenu.Sub v-if="presets.length > 0">
          <DropdownMenu.SubTrigger class="menu-item">Delete a preset</DropdownMenu.SubTrigger>
          <DropdownMenu.SubContent class="floating menu">
            <DropdownMenu.Item
              v-for="{ name } in presets"
              :key="name"
              class="menu-item"
              @select="studio.changeSettings({ presets: without(name) })"
            >
              <span class="clip">{{ name }}</span>
            </DropdownMenu.Item>
          </DropdownMenu.SubContent>
        </DropdownMenu.Sub>
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
</template>
