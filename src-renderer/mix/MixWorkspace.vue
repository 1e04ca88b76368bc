<script setup lang="ts">
import { useSelection } from '../stores/selection';
import MixEditor from './MixEditor.vue';
import TextureChooser from './TextureChooser.vue';

const selection = useSelection();
</script>

<template>
  <MixEditor v-if="selection.step" :key="selection.step.id" :step="selection.step" />
  <TextureChooser v-else />
</template>
