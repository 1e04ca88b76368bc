<script setup lang="ts">
import ModalDialog from '../controls/ModalDialog.vue';
import { useCommands } from '../shell/commands';
import { keysOf } from '../shell/keys';
import { WORKSPACES } from '../shell/workspaces';

const general = Object.values(useCommands()).flatMap(({ label, keys }) =>
  keys ? [[label.replace('…', ''), keys[0]]] : [],
);

const SECTIONS: Record<string, string[][]> = {
  Everywhere: [...general, ['Paste a picture', 'Mod+V']],
  Working: [
    ...Object.values(WORKSPACES).map(({ title, keys }) => [`${title} workspace`, keys]),
    ['Draw the step', 'Enter'],
    ['Another seed', 'N'],
    ['Variations', 'V'],
    ['Before or after', '\\'],
    ['Cancel', 'Esc'],
    ['Pan', 'Space+drag'],
    ['Rename, in the library', 'F2'],
    ['Hide a heal, in the library', 'H'],
    ['Remove, in the library', 'Delete'],
  ],
  'Painting and patterns': [
    ['Brush', 'B'],
    ['Eraser', 'E'],
    ['Lasso', 'L'],
    ['Rectangle', 'R'],
    ['Smaller or larger brush', '[ ]'],
    ['Erase with any tool', 'Alt+drag'],
    ['Straight line', 'Shift+click'],
    ['Square crop', 'Shift+drag'],
    ['Invert the mask', 'I'],
    ['Play an automaton', 'P'],
    ['A step back or on', ', .'],
    ['Move among cells', 'H'],
    ['Edit a fractal', 'E'],
    ['Back out of a fractal', 'Backspace'],
  ],
  Healing: [
    ['Spot heal', 'J'],
    ['Patch', 'T'],
    ['Healing brush', 'C'],
    ['Clone stamp', 'S'],
    ['Set their source', 'Alt+click'],
    ['Copy from a place', 'P'],
    ['Paint an area', 'A'],
    ['Not this', 'X'],
    ['Lines', 'K'],
    ['Perspective', 'G'],
  ],
  'Without a mouse': [
    ['Next panel', 'F6'],
    ['Previous panel', 'Shift+F6'],
    ['Next control, handle or node', 'Tab'],
    ['Move it, or pan the picture', 'Arrows'],
    ['Move it faster', 'Shift+Arrows'],
    ['Brush tip, from the picture', 'Tab'],
    ['Put the tip down, or lift it', 'Space'],
    ['Move a colour of a ramp', '← →'],
    ['Choose another colour', '↑ ↓'],
    ['Select a node', 'Space'],
    ['The library’s menu', 'Shift+F10'],
    ['Reorder, in the library', 'Alt+↑ ↓'],
  ],
};
</script>

<template>
  <ModalDialog title="Keyboard shortcuts" :width="1080">
    <div class="sections">
      <section v-for="(rows, title) in SECTIONS" :key="title">
        <h3 class="heading">{{ title }}</h3>
        <div v-for="[label, keys] in rows" :key="label" class="row">
          <span class="grow">{{ label }}</span><kbd>{{ keysOf(keys) }}</kbd>
        </div>
      </section>
    </div>
  </ModalDialog>
</template>

<style scoped>
.sections {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(210px, 1fr));
  gap: 16px 32px;
}

.row,
h3 {
  height: 24px;
}
</style>
