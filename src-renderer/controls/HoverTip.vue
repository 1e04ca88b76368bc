<script setup lang="ts">
import { useEventListener, useTimeoutFn } from '@vueuse/core';
import { nextTick, ref, useTemplateRef } from 'vue';

/** One tooltip for the whole window. An element asks for it with `data-tip`, and may add `data-keys`. */
const tip = ref<{ text: string; keys?: string }>();
const place = ref({ left: '0', top: '0' });
const element = useTemplateRef('element');
let owner: HTMLElement | null = null;

const GAP = 6;

const { start, stop } = useTimeoutFn(show, 500, { immediate: false });

async function show(): Promise<void> {
  if (!owner?.isConnected || !owner.dataset.tip) return;
  const ownerBox = owner.getBoundingClientRect();
  tip.value = { text: owner.dataset.tip, keys: owner.dataset.keys };
  await nextTick();
  // As a popover it lies over dialogs too.
  element.value?.showPopover?.();
  const { offsetWidth: width = 0, offsetHeight: height = 0 } = element.value ?? {};
  const left = Math.max(GAP, Math.min(innerWidth - width - GAP, ownerBox.left + (ownerBox.width - width) / 2));
  const top = ownerBox.bottom + height + 2 * GAP < innerHeight ? ownerBox.bottom + GAP : ownerBox.top - height - GAP;
  place.value = { left: `${left}px`, top: `${top}px` };
}

function hide(): void {
  stop();
  tip.value = undefined;
}

function setOwner({ target }: Event): void {
  const next = target instanceof Element ? target.closest<HTMLElement>('[data-tip]') : null;
  if (next === owner) return;
  hide();
  owner = next;
  if (owner) start();
}

useEventListener('pointerover', setOwner);
useEventListener('focusin', (event) => (event.target as Element).matches(':focus-visible') && setOwner(event));
useEventListener(['pointerdown', 'keydown', 'wheel', 'blur'], hide, { capture: true, passive: true });
</script>

<template>
  <div v-if="tip" ref="element" popover="manual" role="tooltip" class="floating" :style="place">
    {{ tip.text }} <kbd v-if="tip.keys">{{ tip.keys }}</kbd>
  </div>
</template>

<style scoped>
div {
  inset: auto;
  width: max-content;
  max-width: 280px;
  padding: 5px 9px;
  color: var(--text);
  font-size: 12px;
  white-space: pre-line;
  overflow-wrap: anywhere;
  pointer-events: none;
}

kbd {
  margin-left: 6px;
}
</style>
