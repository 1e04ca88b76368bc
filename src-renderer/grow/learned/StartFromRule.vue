<script setup lang="ts">
import { growLearned } from '#core/operations/grow/learned';
import { parseParameters } from '#core/operations/parameters';
import { draftOf } from '../../stores/drafts';
import { useEditing } from '../../stores/editing';
import { pickRule } from './rule-file';

const editing = useEditing();

async function start(): Promise<void> {
  const rule = await pickRule();
  if (rule === undefined) return;
  const parameters = parseParameters(growLearned, { rule });
  await editing.draw({ ...draftOf('grow', []), operation: growLearned.id, parameters });
}
</script>

<template>
  <button class="button quiet" data-tip="A saved rule needs no sample" @click="start">Grow from a saved rule…</button>
</template>
