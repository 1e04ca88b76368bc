<script setup lang="ts">
import { useTimeoutFn } from '@vueuse/core';
import { computed, onBeforeUnmount, ref, useId, useTemplateRef, watch } from 'vue';
import { MAX_TEXT_LENGTH } from '#core/generators/fractal/limits';
import { tryFractal } from '#core/generators/fractal/text/parse';
import { TextError } from '#core/generators/fractal/text/tokens';
import { useEditing } from '../../stores/editing';
import type { Fractal } from './fractal';

const DEBOUNCE_MS = 200;

const SYNTAX_HINTS = {
  expression: 'Digits run up each column from the bottom left. Join them with . [12] [^4] | * + ? and brackets.',
  automaton: '“A [12] -> B” puts the state B in parts 1 and 2 of every A. An address has the colour of its last state.',
  tiles: "A tile is rows of symbols, and “.” is empty. After a symbol, + and - turn it, and ' mirrors it.",
  'l-system': 'F paints a cell and steps, f only steps, + and - turn, and [ ] branch. F2 paints in colour 2.',
};

const { fractal } = defineProps<{ fractal: Fractal }>();
const editing = useEditing();
const field = useTemplateRef('field');
const messageId = useId();

const draft = ref(fractal.text.value);
const parsed = computed(() => tryFractal(draft.value));
const mistake = computed(() => (parsed.value instanceof TextError ? parsed.value : undefined));

/** The text before, inside and after the span of the error. An empty span is marked too. */
const parts = computed(() => {
  const { from, to } = mistake.value?.span ?? { from: 0, to: 0 };
  return [draft.value.slice(0, from), draft.value.slice(from, to), `${draft.value.slice(to)}\n`];
});

let sent = draft.value;

function send(): void {
  sendTimer.stop();
  if (draft.value === sent) return;
  sent = draft.value;
  fractal.slide({ text: sent }, 'Rules');
}

// Valid text is sent as it is typed. Invalid text is stored only when the field is left, so that it is not lost.
const sendTimer = useTimeoutFn(() => mistake.value || send(), DEBOUNCE_MS, { immediate: false });

function finish(): void {
  send();
  editing.endGesture();
}

function showMistake(): void {
  if (!mistake.value) return;
  field.value?.focus();
  field.value?.setSelectionRange(mistake.value.span.from, mistake.value.span.to);
  field.value?.parentElement?.querySelector('mark')?.scrollIntoView({ block: 'center' });
}

watch(fractal.text, (text) => {
  if (text !== sent) draft.value = sent = text;
});
onBeforeUnmount(finish);
</script>

<template>
  <div class="scroller" :aria-busy="sendTimer.isPending.value">
    <div class="layers">
      <div class="marks" aria-hidden="true">
        {{ parts[0] }}<mark v-if="mistake">{{ parts[1] }}</mark
        >{{ parts[2] }}
      </div>
      <textarea
        ref="field"
        v-model="draft"
        aria-label="Rules"
        spellcheck="false"
        autocapitalize="off"
        :maxlength="MAX_TEXT_LENGTH"
        :aria-invalid="mistake !== undefined"
        :aria-describedby="messageId"
        @input="sendTimer.start()"
        @blur="finish"
      />
    </div>
  </div>
  <div :id="messageId" class="message" aria-live="polite">
    <button v-if="parsed instanceof TextError" class="callout error" data-tip="Go there" @click="showMistake">
      {{ parsed.message }}
    </button>
    <p v-else class="hint">{{ SYNTAX_HINTS[parsed.kind] }}</p>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1;
  min-height: 0;
  overflow-y: auto;
  background: var(--field);
}

.scroller:focus-within {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}

/* The marks are a second copy of the text, under the field. They give it its height, so the two scroll as one. */
.layers {
  position: relative;
  min-height: 100%;
}

.marks,
textarea {
  padding: 10px 12px;
  font:
    12.5px/1.55 ui-monospace,
    Menlo,
    Consolas,
    'DejaVu Sans Mono',
    monospace;
  font-variant-ligatures: none;
  white-space: pre-wrap;
  overflow-wrap: break-word;
}

.marks {
  color: transparent;
}

mark {
  background: color-mix(in srgb, var(--danger) 30%, transparent);
  color: transparent;
  text-decoration: underline wavy var(--danger);
  text-decoration-skip-ink: none;
}

mark:empty {
  outline: 2px solid var(--danger);
}

textarea {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  overflow: hidden;
  border: none;
  outline: none;
  background: none;
  color: inherit;
  resize: none;
}

.message {
  min-height: 68px;
  padding: 8px 10px;
  border-top: 1px solid var(--line);
}

.callout {
  width: 100%;
  border: none;
  text-align: left;
  cursor: pointer;
}
</style>
