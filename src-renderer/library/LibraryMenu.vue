<script setup lang="ts">
import { ContextMenu } from 'reka-ui/namespaced';
import { computed } from 'vue';
import type { Item } from '#core/project/document';
import { canHide } from '#core/project/hiding';
import { isStep, pictureOf } from '#core/project/items';
import { useCommands } from '../shell/commands';
import { keysOf } from '../shell/keys';
import { useDialogs } from '../stores/dialogs';
import { useLibrary } from '../stores/library';
import { useSelection } from '../stores/selection';

const { item } = defineProps<{ item: Item }>();
const emit = defineEmits<{ rename: [] }>();
const library = useLibrary();
const selection = useSelection();
const commands = useCommands();
let wantsRename = false;

const groups = computed<{ label: string; keys?: string; disabled?: boolean; run: () => unknown }[][]>(() => {
  const disabled = !pictureOf(item);
  const begin = (label: string, task: string) => ({ label, disabled, run: () => selection.begin(task, item.id) });
  return [
    [begin('Heal this', 'heal'), begin('Mix with…', 'mix'), begin('Grow this', 'grow'), begin('Make it tile', 'tile')],
    [
      { label: 'Export…', keys: 'Mod+E', disabled, run: commands.export.run },
      { label: 'Copy', keys: 'Mod+C', disabled, run: commands.copy.run },
    ],
    [
      ...(isStep(item) ? [] : [{ label: 'Maps…', run: () => useDialogs().show({ kind: 'maps', input: item }) }]),
      { label: 'Rename', keys: 'F2', run: () => (wantsRename = true) },
      { label: 'Duplicate', disabled: !isStep(item), run: () => library.duplicate(item) },
      { label: 'Move up', keys: 'Alt+↑', run: () => library.shift(item, -1) },
      { label: 'Move down', keys: 'Alt+↓', run: () => library.shift(item, 1) },
      {
        label: library.rowOf(item)?.isHidden ? 'Show' : 'Hide',
        keys: 'H',
        disabled: !isStep(item) || !canHide(item),
        run: () => library.toggleHidden(item),
      },
      { label: 'Remove', keys: 'Delete', run: () => library.remove(item) },
    ],
  ];
});

/** Renaming waits for the menu to close, which would otherwise take the focus from the field. */
function onClosed(event: Event): void {
  if (!wantsRename) return;
  wantsRename = false;
  event.preventDefault();
  emit('rename');
}
</script>

<template>
  <ContextMenu.Portal>
    <ContextMenu.Content class="floating menu" @close-auto-focus="onClosed">
      <template v-for="(group, index) in groups" :key="index">
        <hr v-if="index > 0" class="menu-rule" />
        <ContextMenu.Item
          v-for="{ label, keys, disabled, run } in group"
          :key="label"
          class="menu-item"
          :disabled="disabled"
          @select="run"
        >
          {{ label }} <kbd v-if="keys">{{ keysOf(keys) }}</kbd>
        </ContextMenu.Item>
      </template>
    </ContextMenu.Content>
  </ContextMenu.Portal>
</template>
