<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { computed } from 'vue';
import { findOperation } from '#core/operations/list';
import { carryOver, type ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import DropMenu from '../controls/DropMenu.vue';
import IconButton from '../controls/IconButton.vue';
import MenuItem from '../controls/MenuItem.vue';
import SubMenu from '../controls/SubMenu.vue';
import { useDialogs } from '../stores/dialogs';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { isStyle, parametersOfOperation } from './parameters';
import { useResetValues } from './reset-values';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const editing = useEditing();
const dialogs = useDialogs();
const resetValues = useResetValues();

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
  <DropMenu v-if="names.length > 0" align="end">
    <template #trigger><IconButton :icon="Ellipsis" label="Presets" /></template>
    <MenuItem label="Default settings" @select="apply(resetValues ?? {}, 'Reset')" />
    <MenuItem v-for="{ name, parameters } in presets" :key="name" :label="name" @select="apply(parameters, 'Preset')" />
    <hr class="menu-rule" />
    <MenuItem label="Save as a preset…" @select="save" />
    <SubMenu v-if="presets.length > 0" label="Delete a preset">
      <MenuItem
        v-for="{ name } in presets"
        :key="name"
        :label="name"
        @select="studio.changeSettings({ presets: without(name) })"
      />
    </SubMenu>
  </DropMenu>
</template>
