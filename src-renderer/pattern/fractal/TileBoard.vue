<script setup lang="ts">
import { Copy, Plus, RotateCcw, RotateCw, Trash2, TrianglesCenterlineDashedVertical } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Cell, TileSystem } from '#core/generators/fractal/description';
import { MAX_COLOUR } from '#core/generators/fractal/limits';
import { compose, MIRROR, TURN_LEFT, TURN_RIGHT, UPRIGHT } from '#core/generators/fractal/orientation';
import * as edits from '#core/generators/fractal/text/tile-edits';
import type { Step } from '#core/project/document';
import IconButton from '../../controls/IconButton.vue';
import NumberInput from '../../controls/NumberInput.vue';
import type { Fractal } from './fractal';
import { useSymbolPictures } from './symbol-pictures';
import SymbolCell from './SymbolCell.vue';

const { step, fractal, system } = defineProps<{ step: Step; fractal: Fractal; system: TileSystem }>();
const { pictures, loading } = useSymbolPictures(() => step, fractal);
const { text } = fractal;

const EMPTY: edits.OrientedSymbol = { orientation: UPRIGHT };
const symbols = computed(() => edits.symbolsOf(system));
const chosen = ref<edits.OrientedSymbol>({ symbol: system.start.symbol, orientation: UPRIGHT });
/** The symbol and orientation that a click puts in a cell. The chosen symbol may have been removed since. */
const brush = computed(() => (symbols.value.includes(chosen.value.symbol ?? '') ? chosen.value : EMPTY));
const palette = computed(() => [
  ...symbols.value.map((symbol) => (symbol === brush.value.symbol ? brush.value : { symbol, orientation: UPRIGHT })),
  EMPTY,
]);

const pictureOf = ({ symbol = '' }: edits.OrientedSymbol) => pictures.value.get(symbol);
const store = (next: string, label: string) => next !== text.value && fractal.change({ text: next }, label);

function turn(by: number): void {
  chosen.value = { ...brush.value, orientation: compose(by, brush.value.orientation) };
}

function setCell(cell: Cell, oriented: edits.OrientedSymbol): void {
  store(edits.setCell(text.value, system, cell, oriented), 'Tile');
}

function click(cell: Cell, { shiftKey }: MouseEvent): void {
  const { symbol, orientation } = cell;
  if (shiftKey) setCell(cell, { symbol, orientation: compose(TURN_LEFT, orientation) });
  else setCell(cell, edits.writeSymbol(cell) === edits.writeSymbol(brush.value) ? EMPTY : brush.value);
}

function add(): void {
  const added = edits.addSymbol(text.value, system);
  store(added.text, 'New symbol');
  chosen.value = { symbol: added.symbol, orientation: UPRIGHT };
}

function colour(value = 0): void {
  if (brush.value.symbol) store(edits.setColour(text.value, system, brush.value.symbol, value), 'Colour');
}
</script>

<template>
  <div class="stack tools" :aria-busy="loading">
    <div class="row palette" role="group" aria-label="Symbols">
      <SymbolCell
        v-for="oriented in palette"
        :key="oriented.symbol ?? ''"
        :oriented="oriented"
        :picture="pictureOf(oriented)"
        :aria-label="oriented.symbol ? `Symbol ${oriented.symbol}` : 'Empty'"
        :aria-pressed="oriented.symbol === brush.symbol"
        @click="chosen = oriented"
      />
      <IconButton :icon="Plus" label="New symbol" @click="add" />
    </div>
    <fieldset class="row" :disabled="!brush.symbol">
      <IconButton :icon="RotateCcw" label="Turn the symbol left" @click="turn(TURN_LEFT)" />
      <IconButton :icon="RotateCw" label="Turn the symbol right" @click="turn(TURN_RIGHT)" />
      <IconButton :icon="TrianglesCenterlineDashedVertical" label="Mirror the symbol" @click="turn(MIRROR)" />
      <span class="grow" />
      <span data-tip="Its step along the ramp. 0 is the background, and the highest takes the far end.">Colour</span>
      <NumberInput
        label="Colour of the symbol"
        :value="system.colours.get(brush.symbol ?? '') ?? 0"
        :min="0"
        :max="MAX_COLOUR"
        integer
        @change="colour"
      />
    </fieldset>
  </div>
  <div class="tiles">
    <div
      v-for="(tile, index) in system.tiles"
      :key="index"
      role="group"
      :aria-label="`Tile ${index + 1}, of ${tile.symbol}`"
    >
      <div class="row title">
        <span class="clip grow">{{ tile.symbol }} →</span>
        <IconButton
          :icon="Copy"
          :label="`Another tile for ${tile.symbol}`"
          @click="store(edits.copyTile(text, system, tile), 'Another tile')"
        />
        <IconButton
          :icon="Trash2"
          label="Remove this tile"
          :disabled="!edits.canRemove(system, tile)"
          @click="store(edits.removeTile(text, system, tile), 'Remove tile')"
        />
      </div>
      <div class="cells" :style="{ gridTemplateColumns: `repeat(${system.base}, auto)` }">
        <SymbolCell
          v-for="(cell, i) in tile.cells"
          :key="i"
          :oriented="cell"
          :picture="pictureOf(cell)"
          :aria-label="`Row ${Math.floor(i / system.base) + 1}, column ${(i % system.base) + 1}: ${edits.writeSymbol(cell)}`"
          @click="click(cell, $event)"
          @contextmenu.prevent="setCell(cell, EMPTY)"
        />
      </div>
    </div>
  </div>
  <p class="hint">
    Choose a symbol, and click a cell to lay it there. Click again to empty the cell. Shift+click turns it.
  </p>
</template>

<style scoped>
.tools {
  padding: 10px 12px 6px;
  border-bottom: 1px solid var(--line);
}

.palette {
  flex-wrap: wrap;
  max-height: 138px;
  margin: -3px;
  padding: 3px;
  overflow-y: auto;
}

fieldset {
  gap: 4px;
  padding: 0;
  border: none;
}

.tiles {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  align-content: start;
  gap: 8px 20px;
  padding: 6px 12px 12px;
  overflow-y: auto;
}

/* The cells set a tile's width. */
.title {
  gap: 0;
  contain: inline-size;
}

.title .button {
  width: 22px;
  color: var(--muted);
}

.title :deep(svg) {
  width: 13px;
}

.cells {
  display: grid;
  gap: 1px;
}

.hint {
  padding: 8px 10px;
  border-top: 1px solid var(--line);
}
</style>
