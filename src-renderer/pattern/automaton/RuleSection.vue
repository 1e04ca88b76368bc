<script setup lang="ts">
import { computed, useId } from 'vue';
import { formatGrid } from '#core/generators/automata/grid';
import { NOTATIONS, TABLES } from '#core/generators/automata/rules/named';
import { RULE_NAMES } from '#core/generators/automata/rules/parse';
import { parseTable } from '#core/generators/automata/rules/table';
import { specOf, type AutomatonSpec } from '#core/generators/automata/spec';
import type { Settings } from '#core/generators/automata/settings';
import PanelSection from '../../controls/PanelSection.vue';
import CheckedText from './CheckedText.vue';
import type { Player } from './player';
import RuleCounts from './RuleCounts.vue';

const { player, scheme } = defineProps<{ player: Player; scheme?: AutomatonSpec }>();
const { stored } = player;
const names = useId();

const suffix = computed(() => (scheme && !stored.value.size ? formatGrid(scheme.grid) : ''));
const text = computed(() => stored.value.rule ?? (scheme ? scheme.rule.name + suffix.value : ''));
/** A built-in table can be edited too, which stores a copy in the step. */
const table = computed(() => {
  if (scheme && scheme.rule.family !== 'table') return undefined;
  return stored.value.table ?? TABLES[scheme?.rule.name ?? ''];
});

/** Adds the cell shape that suits the new rule. Throws if the changes make no valid rule. */
function withMatchingShape(changes: Partial<Settings>): Partial<Settings> {
  const { rule } = specOf({ ...stored.value, ...changes });
  const isNew = rule.hexagonal !== scheme?.rule.hexagonal && stored.value.shape !== 'dots';
  const shape = rule.hexagonal ? 'hexagons' : 'squares';
  return { ...changes, ...(isNew && { shape }), ...(rule.family !== 'table' && { table: undefined }) };
}

const withRule = (rule: string) => withMatchingShape({ rule: rule.trim() || undefined });
const withTable = (table: string) => withMatchingShape({ table, rule: parseTable(table).name + suffix.value });
</script>

<template>
  <PanelSection title="Rule">
    <CheckedText
      label="Rule"
      :list="names"
      :value="text"
      :check="withRule"
      data-tip="In Golly's notation, such as B3/S23, 345/2/4 or W30, or a name"
      @change="player.commit(withRule($event), 'Rule')"
    />
    <datalist :id="names">
      <option v-for="name in RULE_NAMES" :key="name" :value="name">{{ NOTATIONS[name] }}</option>
    </datalist>
    <RuleCounts v-if="scheme" :name="scheme.rule.name" @change="player.commit(withRule($event + suffix), 'Rule')" />
    <CheckedText
      v-if="table"
      label="Rule table"
      :rows="10"
      :value="table"
      :check="withTable"
      @change="player.commit(withTable($event), 'Rule table')"
    />
  </PanelSection>
</template>
