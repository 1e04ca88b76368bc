<script setup lang="ts">
import ModalDialog from '../controls/ModalDialog.vue';
import { useDialogs } from '../stores/dialogs';
import ExportDialog from './ExportDialog.vue';
import MapsDialog from './MapsDialog.vue';
import NameDialog from './NameDialog.vue';
import PlaceDialog from './PlaceDialog.vue';
import ShortcutsDialog from './ShortcutsDialog.vue';

const dialogs = useDialogs();
</script>

<template>
  <ModalDialog
    v-if="dialogs.current?.kind === 'question'"
    :title="dialogs.current.question.title"
    :confirm="dialogs.current.question.confirm"
    :dangerous="dialogs.current.question.dangerous"
    @submit="dialogs.close(true)"
  >
    <p>{{ dialogs.current.question.text }}</p>
  </ModalDialog>
  <PlaceDialog v-else-if="dialogs.current?.kind === 'place'" :request="dialogs.current.request" />
  <NameDialog v-else-if="dialogs.current?.kind === 'name'" :title="dialogs.current.title" />
  <ExportDialog v-else-if="dialogs.current?.kind === 'export'" :id="dialogs.current.item" />
  <MapsDialog v-else-if="dialogs.current?.kind === 'maps'" :input="dialogs.current.input" />
  <ShortcutsDialog v-else-if="dialogs.current?.kind === 'shortcuts'" />
</template>

<style scoped>
p {
  white-space: pre-line;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
