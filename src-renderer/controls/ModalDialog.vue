<script setup lang="ts">
import { onMounted, useId, useTemplateRef } from 'vue';
import { useDialogs } from '../stores/dialogs';

defineProps<{ title: string; confirm?: string; disabled?: boolean; dangerous?: boolean; width?: number }>();
const emit = defineEmits<{ submit: [] }>();
const dialogs = useDialogs();
const dialog = useTemplateRef('dialog');
const titleId = useId();

onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog
    ref="dialog"
    class="floating"
    :aria-labelledby="titleId"
    :style="{ width: `${width ?? 420}px` }"
    @cancel.prevent="dialogs.close()"
  >
    <form class="stack" @submit.prevent="disabled || emit('submit')">
      <h2 :id="titleId">{{ title }}</h2>
      <slot />
      <footer class="row">
        <button type="button" class="button" @click="dialogs.close()">{{ confirm ? 'Cancel' : 'Close' }}</button>
        <button v-if="confirm" class="button" :class="dangerous ? 'danger' : 'primary'" :disabled="disabled">
          {{ confirm }}
        </button>
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  margin: auto;
  padding: 20px;
  border-radius: 10px;
  color: inherit;
}

dialog::backdrop {
  background: rgb(0 0 0 / 0.5);
}

form {
  gap: 14px;
}

h2 {
  font-size: 15px;
  font-weight: 600;
  overflow-wrap: anywhere;
}

footer {
  justify-content: flex-end;
  margin-top: 4px;
}

footer .button {
  min-width: 80px;
}
</style>
