<script setup lang="ts">
import { onMounted, onUpdated, useTemplateRef } from 'vue';
import { directionOf } from '../shell/keys';

/** A roving tabindex: the `PictureCard`s inside are one tab stop, and arrow keys move between them by position. */
const grid = useTemplateRef('grid');
let current: HTMLElement | undefined;

const cards = () => [...(grid.value?.querySelectorAll<HTMLElement>('.card') ?? [])];

function setTabStop(chosen = current): void {
  const all = cards();
  current = all.find((card) => card === chosen) ?? all.at(0);
  for (const card of all) {
    card.tabIndex = card === current ? 0 : -1;
    card.toggleAttribute('data-entry', card === current);
  }
}

function move(event: KeyboardEvent): void {
  const direction = directionOf(event.key);
  if (!direction || !current) return;
  event.preventDefault();
  const all = cards();
  if (direction.y === 0) return all[all.indexOf(current) + direction.x]?.focus();
  const from = current.getBoundingClientRect();
  const beyond = all
    .map((card) => ({ card, box: card.getBoundingClientRect() }))
    .map(({ card, box }) => ({ card, ahead: (box.y - from.y) * direction.y, aside: Math.abs(box.x - from.x) }))
    .filter(({ ahead }) => ahead > 0);
  beyond.sort((a, b) => a.ahead - b.ahead || a.aside - b.aside)[0]?.card.focus();
}

onMounted(setTabStop);
onUpdated(setTabStop);
</script>

<template>
  <div ref="grid" @focusin="setTabStop($event.target as HTMLElement)" @keydown="move"><slot /></div>
</template>
