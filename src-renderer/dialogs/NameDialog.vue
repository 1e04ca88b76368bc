<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../controls/ModalDialog.vue';
import { useDialogs } from '../stores/dialogs';

defineProps<{ title: string }>();
const dialogs = useDialogs();
const name = ref('');
</script>

<template>
  <ModalDialog :title="title" confirm="Save" :disabled="!name" :width="340" @submit="dialogs.close(name)">
    <input v-model.trim="name" class="field" aria-label="Name" placeholder="Name" maxlength="80" autofocus />
  </ModalDialog>
</template>
