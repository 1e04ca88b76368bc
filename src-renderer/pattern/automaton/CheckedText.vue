<script setup lang="ts">
import { computed, ref, useId, watch } from 'vue';
import { ParseError } from '#core/generators/automata/cursor';
import { messageOf } from '#core/runtime/errors';

/** A text field that emits `change` only once `check` accepts the text. Until then it shows the error. */
const { value, check, rows } = defineProps<{
  value: string;
  label: string;
  check: (text: string) => unknown;
  /** Without it, the text is one line. */
  rows?: number;
}>();
const emit = defineEmits<{ change: [text: string] }>();
defineOptions({ inheritAttrs: false });

const EXCERPT_RADIUS = 14;
const typed = ref<string>();
const id = useId();

const mistake = computed(() => {
  const text = typed.value;
  if (text === undefined) return undefined;
  try {
    return void check(text);
  } catch (error) {
    if (!(error instanceof ParseError)) return { message: messageOf(error) };
    const before = text.slice(Math.max(0, error.offset - EXCERPT_RADIUS), error.offset).replace(/^.*\n/s, '');
    const after = text.slice(error.offset, error.offset + EXCERPT_RADIUS).replace(/\n.*/s, '');
    return { message: error.message, excerpt: [before, after[0] ?? ' ', after.slice(1)] };
  }
});

function commit(): void {
  if (typed.value === undefined || mistake.value) return;
  if (typed.value !== value) emit('change', typed.value);
  typed.value = undefined;
}

watch(
  () => value,
  () => (typed.value = undefined),
);
</script>

<template>
  <component
    :is="rows ? 'textarea' : 'input'"
    v-bind="$attrs"
    class="field"
    spellcheck="false"
    autocomplete="off"
    :rows="rows"
    :aria-label="label"
    :aria-invalid="mistake !== undefined"
    :aria-describedby="mistake && id"
    :value="typed ?? value"
    @input="typed = ($event.target as HTMLInputElement).value"
    @blur="commit"
    @keydown.enter="(!rows || $event.ctrlKey || $event.metaKey) && commit()"
    @keydown.esc="typed = undefined"
  />
  <p v-if="mistake" :id="id" class="callout error" role="alert">
    <code v-if="mistake.excerpt"
      >{{ mistake.excerpt[0] }}<mark>{{ mistake.excerpt[1] }}</mark
      >{{ mistake.excerpt[2] }}</code
    >
    {{ mistake.message }}
  </p>
</template>

<style scoped>
.field,
code {
  font-family: ui-monospace, Menlo, Consolas, monospace;
  font-size: 12px;
}

textarea.field {
  height: auto;
  padding: 6px 8px;
  color: inherit;
  white-space: pre;
  resize: vertical;
}

code {
  display: block;
  white-space: pre;
}

mark {
  background: var(--danger);
  color: var(--panel);
}
</style>
