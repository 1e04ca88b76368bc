<script setup lang="ts">
import { Pause, Play, SkipBack, StepBack, StepForward } from '@lucide/vue';
import IconButton from '../../controls/IconButton.vue';
import { useShortcuts } from '../../shell/keys';
import type { Player } from './player';

const { player } = defineProps<{ player: Player }>();
const { playing, position } = player;

useShortcuts({ P: player.toggle, ',': () => player.stepBy(-1), '.': () => player.stepBy(1) });
</script>

<template>
  <div class="row transport" role="group" aria-label="Playback">
    <IconButton :icon="SkipBack" label="Back to the start" :disabled="position === 0" @click="player.jumpTo(0)" />
    <IconButton :icon="StepBack" label="One step back" keys="," :disabled="position === 0" @click="player.stepBy(-1)" />
    <button class="button play" data-keys="P" :data-tip="playing ? 'Keep this step' : 'Play on'" @click="player.toggle">
      <component :is="playing ? Pause : Play" />{{ playing ? 'Pause' : 'Play' }}
    </button>
    <IconButton :icon="StepForward" label="One step on" keys="." @click="player.stepBy(1)" />
  </div>
</template>

<style scoped>
.transport {
  gap: 2px;
}

.play {
  width: 78px;
}
</style>
