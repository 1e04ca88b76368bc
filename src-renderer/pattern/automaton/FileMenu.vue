<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { parsePattern } from '#core/generators/automata/pattern-file';
import { boundsOf } from '#core/generators/automata/rle';
import { parseTable } from '#core/generators/automata/rules/table';
import { specOf } from '#core/generators/automata/spec';
import type { Settings } from '#core/generators/automata/settings';
import { MAX_RESULT_SIDE } from '#core/image/limits';
import { PATTERN_EXTENSIONS } from '#core/operations/automaton/cells';
import DropMenu from '../../controls/DropMenu.vue';
import MenuItem from '../../controls/MenuItem.vue';
import { api, json } from '../../host/client';
import { downloadContent, pickText } from '../../host/files';
import type { Player } from './player';
import { bodyOf } from './requests';

const { player, name } = defineProps<{ player: Player; name: string }>();
const { stored, run } = player;

/** Added to a loaded pattern's width and height, so that it has space to grow. */
const PADDING_CELLS = 96;
/** The cell size is chosen to make the picture about this many pixels wide. */
const PICTURE_SIDE = 1024;

/** The settings for a loaded pattern. It sets the rule and the grid, and leaves the colours as they are. */
function withPattern(cells: string): Partial<Settings> {
  const pattern = parsePattern(cells);
  const { rule: before, table } = stored.value;
  const keepsTable = table && [undefined, parseTable(table).name].includes(pattern.rule?.split(':')[0]);
  const texts = { cells, rule: pattern.rule ? undefined : before, table: keepsTable ? table : undefined };
  const { width, height } = boundsOf(pattern.runs);
  const side = (length: number) => Math.min(MAX_RESULT_SIDE / 2, length + PADDING_CELLS);
  const window = { size: { width: side(width), height: side(height) }, edges: 'open' } as const;
  const grid = pattern.rule?.includes(':') ? { size: undefined } : window;
  const { rule, frame = window.size } = specOf({ ...stored.value, ...texts, ...grid });
  const cellSize = Math.min(16, Math.ceil(PICTURE_SIDE / Math.max(frame.width, frame.height)));
  const shape = rule.hexagonal ? 'hexagons' : stored.value.shape === 'dots' ? 'dots' : 'squares';
  return { ...texts, ...grid, shape, cellSize, strokes: undefined, steps: 0 };
}

async function loadPattern(): Promise<void> {
  const changes = await pickText(PATTERN_EXTENSIONS, withPattern);
  if (changes) player.commit(changes, 'Load a pattern');
}

async function loadTable(): Promise<void> {
  const table = await pickText(['rule', 'table'], (text) => {
    parseTable(text); // Throws if the table is invalid.
    return text;
  });
  if (table) player.commit({ table, rule: undefined }, 'Load a rule table');
}

/** Removes the loaded pattern, and keeps its rule. */
function startFrom(start: 'random' | 'empty'): void {
  const { cells, rule = cells && parsePattern(cells).rule } = stored.value;
  player.commit({ start, rule, cells: undefined, strokes: undefined, ...(start === 'empty' && { steps: 0 }) }, 'Start');
}

async function save(): Promise<void> {
  const { text } = await json(api.automaton.rle.$post({ json: bodyOf(run.value) }));
  downloadContent(text, `${name}.rle`);
}
</script>

<template>
  <DropMenu>
    <template #trigger
      ><button class="button quiet">Cells<ChevronDown /></button
    ></template>
    <MenuItem label="Load a pattern…" @select="loadPattern" />
    <MenuItem label="Load a rule table…" @select="loadTable" />
    <MenuItem label="Save these cells (RLE)" @select="save" />
    <hr class="menu-rule" />
    <MenuItem label="Start from random cells" @select="startFrom('random')" />
    <MenuItem label="Start from an empty grid" @select="startFrom('empty')" />
  </DropMenu>
</template>
