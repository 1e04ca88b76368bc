<script setup lang="ts">
import { Ban, Brush, FolderOpen, Move, Scan, Spline, X } from '@lucide/vue';
import { computed } from 'vue';
import { findOperation } from '#core/operations/list';
import type { Step } from '#core/project/document';
import IconButton from '../controls/IconButton.vue';
import PanelSection from '../controls/PanelSection.vue';
import { cornersOf } from '../grow/corners';
import ParameterControl from '../inspector/ParameterControl.vue';
import { parametersOfOperation } from '../inspector/parameters';
import PictureSlots from '../inspector/PictureSlots.vue';
import { useShortcuts } from '../shell/keys';
import { isMaskPort, useHeal, type Steering } from './store';

const { step } = defineProps<{ step: Step }>();
const heal = useHeal();

const WAYS = [
  {
    name: 'from',
    label: 'Copy from a place',
    icon: Move,
    keys: 'P',
    tip: 'Drag the hole to where it should copy from',
  },
  {
    name: 'sampleMask',
    label: 'Paint an area',
    icon: Brush,
    keys: 'A',
    tip: 'Paint where the fill may copy from. Without it, anywhere will do.',
  },
  {
    name: 'avoidMask',
    label: 'Not this',
    icon: Ban,
    keys: 'X',
    tip: 'Click a bad part of the fill, or paint what must never be copied',
  },
  {
    name: 'lines',
    label: 'Lines',
    icon: Spline,
    keys: 'K',
    tip: 'Draw where an edge or a stripe runs through the hole',
  },
  { name: 'plane', label: 'Perspective', icon: Scan, keys: 'G', tip: 'Say with four corners how the surface recedes' },
] as const;

const operation = computed(() => findOperation(step.operation));
const offered = computed(() =>
  WAYS.filter(({ name }) => name in operation.value.inputs || name in operation.value.parameters.shape),
);
const placing = computed(() => parametersOfOperation(step.operation).filter(({ name }) => /^from./.test(name)));
const foundArea = computed(() => (step.masks.sampleMask ? undefined : step.result?.findings?.sourceBox));

const isInUse = (name: Steering) => [step.masks[name] ?? step.parameters[name] ?? []].flat().length > 0;

function toggle(name: Steering): void {
  if (offered.value.some((way) => way.name === name)) heal.steer(heal.steering === name ? undefined : name);
}

function clear(name: Steering, label: string): void {
  if (isMaskPort(name)) return void heal.changeMask(name, { kind: 'clear' }, label);
  const names = name === 'from' ? [name, ...placing.value.map((parameter) => parameter.name)] : [name];
  heal.drag(Object.fromEntries(names.map((one) => [one, null])));
  void heal.commitDrag(label);
}

function adoptArea(): void {
  if (foundArea.value)
    void heal.changeMask('sampleMask', { kind: 'polygon', erase: false, points: cornersOf(foundArea.value) }, 'Paint');
}

useShortcuts(Object.fromEntries(WAYS.map(({ name, keys }) => [keys, () => toggle(name)])));
</script>

<template>
  <PanelSection title="Steer the fill">
    <div>
      <template v-for="{ name, label, icon, keys, tip } in offered" :key="name">
        <div class="row way">
          <button
            class="button quiet grow"
            :aria-pressed="heal.steering === name"
            :data-tip="tip"
            :data-keys="keys"
            @click="toggle(name)"
          >
            <component :is="icon" />{{ label }}
          </button>
          <IconButton
            v-if="heal.steering === name && isMaskPort(name)"
            :icon="FolderOpen"
            label="Load the area from a mask"
            @click="heal.loadMask(name)"
          />
          <template v-if="isInUse(name)">
            <span class="in-use" :data-testid="`in-use-${name}`">In use</span>
            <IconButton :icon="X" :label="`Clear “${label}”`" @click="clear(name, `Clear “${label}”`)" />
          </template>
        </div>
        <div v-if="name === 'from' && heal.isPlacing && isInUse(name)" class="stack options">
          <ParameterControl v-for="parameter in placing" :key="parameter.name" :step="step" :parameter="parameter" />
        </div>
        <div v-else-if="heal.steering === name && name === 'sampleMask' && foundArea" class="stack options">
          <button class="button" data-tip="The dashed box holds all that this fill was copied from" @click="adoptArea">
            Start from the dashed box
          </button>
        </div>
      </template>
    </div>
    <PictureSlots v-if="'source' in operation.inputs" :step="step" port="source" add="Another picture" />
  </PanelSection>
</template>

<style scoped>
.way {
  gap: 4px;
  margin-inline: -6px;
}

.way > .grow {
  justify-content: start;
  padding-inline: 6px;
}

.in-use {
  color: light-dark(#7d4100, var(--accent));
  font-size: 11.5px;
}

.options {
  padding: 6px 0 8px 22px;
}
</style>
