<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { ContextMenu } from 'reka-ui/namespaced';
import { ref, useTemplateRef } from 'vue';
import { clamp } from '../canvas/camera';
import IconButton from '../controls/IconButton.vue';
import { keysOf } from '../shell/keys';
import { useIntake } from '../stores/intake';
import { useLibrary } from '../stores/library';
import { useSelection } from '../stores/selection';
import LibraryMenu from './LibraryMenu.vue';
import LibraryRow from './LibraryRow.vue';
import RemovedList from './RemovedList.vue';

const library = useLibrary();
const selection = useSelection();
const intake = useIntake();
const list = useTemplateRef('list');
const renaming = ref<string>();

function move(by: number): void {
  const ids = library.rows.map(({ item }) => item.id);
  selection.open(ids[clamp(ids.indexOf(selection.id ?? '') + by, 0, ids.length - 1)]);
}

function endRenaming(): void {
  renaming.value = undefined;
  list.value?.focus();
}
</script>

<template>
  <aside class="library" data-panel aria-label="Library">
    <div class="row top">
      <h2 class="heading grow">Library</h2>
      <IconButton :icon="Plus" label="Import pictures" :keys="keysOf('Mod+I')" @click="intake.openFiles()" />
    </div>
    <ContextMenu.Root v-if="library.rows.length > 0" :modal="false">
      <ContextMenu.Trigger as-child>
        <div class="scroller">
          <div
            ref="list"
            class="list"
            role="listbox"
            aria-label="Library"
            tabindex="0"
            data-entry
            :aria-activedescendant="selection.item && `item-${selection.id}`"
            @keydown.up.exact.prevent="move(-1)"
            @keydown.down.exact.prevent="move(1)"
            @keydown.alt.up.prevent="selection.item && library.shift(selection.item, -1)"
            @keydown.alt.down.prevent="selection.item && library.shift(selection.item, 1)"
            @keydown.home.prevent="move(-Infinity)"
            @keydown.end.prevent="move(Infinity)"
            @keydown.right.prevent="selection.item && library.setUnfolded(selection.item, true)"
            @keydown.left.prevent="selection.item && library.setUnfolded(selection.item, false)"
            @keydown.h.exact.prevent="selection.item && library.toggleHidden(selection.item)"
            @keydown.f2.prevent="renaming = selection.id"
            @keydown.delete.prevent="selection.item && library.remove(selection.item)"
          >
            <div
              v-for="rows in library.histories"
              :key="rows[0].item.id"
              class="history"
              role="group"
              :aria-label="`History of ${rows[0].item.name}`"
            >
              <LibraryRow
                v-for="({ item, ...row }, index) in rows"
                :key="item.id"
                :item="item"
                v-bind="row"
                :nested="index > 0"
                :selected="item.id === selection.id"
                :renaming="item.id === renaming"
                @pointerdown="selection.open(item.id)"
                @dblclick="renaming = item.id"
                @renamed="endRenaming"
              />
            </div>
          </div>
        </div>
      </ContextMenu.Trigger>
      <LibraryMenu v-if="selection.item" :item="selection.item" @rename="renaming = selection.id" />
    </ContextMenu.Root>
    <p v-else class="hint empty">Your pictures, and all that you make from them, appear here.</p>
    <RemovedList v-if="library.removed.length > 0" />
  </aside>
</template>

<style scoped>
.library {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(184px, 12vw, 240px);
  border-right: 1px solid var(--line);
}

.top {
  flex: none;
  height: 41px;
  padding: 0 6px 0 12px;
  border-bottom: 1px solid var(--line);
}

.scroller {
  flex: 1;
  min-height: 0;
}

.list {
  height: 100%;
  padding: 0 6px 6px;
  overflow-y: auto;
  outline: none;
}

.list:focus-visible:not([aria-activedescendant]),
.list:focus-visible [aria-selected='true'] {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}

.history {
  padding-top: 6px;
}

.empty {
  flex: 1;
  padding: 12px;
}
</style>
