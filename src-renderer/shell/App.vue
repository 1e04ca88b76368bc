<script setup lang="ts">
import { watch, watchEffect } from 'vue';
import HoverTip from '../controls/HoverTip.vue';
import DialogHost from '../dialogs/DialogHost.vue';
import { desktop } from '../host/desktop';
import LibraryPanel from '../library/LibraryPanel.vue';
import { useIntake } from '../stores/intake';
import { useProjects } from '../stores/projects';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';
import { useCommandKeys } from './command-keys';
import DropTarget from './DropTarget.vue';
import { useKeyboardFocus } from './focus';
import NoticeList from './NoticeList.vue';
import StatusBar from './StatusBar.vue';
import TopBar from './TopBar.vue';
import ProblemBanner from './ProblemBanner.vue';
import WelcomePage from './WelcomePage.vue';
import { WORKSPACES } from './workspaces';

const studio = useStudio();
const selection = useSelection();
const projects = useProjects();

studio.connect();
useCommandKeys();
useKeyboardFocus();
desktop?.onOpen(useIntake().openFiles);
desktop?.onClosing(studio.flush);

watchEffect(() => {
  document.title = studio.project ? `${studio.project.name} – Mottle` : 'Mottle';
  if (studio.state) document.documentElement.dataset.theme = studio.settings.theme;
});
watch(
  () => studio.state?.problem?.message,
  () => studio.state?.problem && projects.reportProblem(studio.state.problem),
);
</script>

<template>
  <div v-if="studio.state" class="app">
    <TopBar />
    <ProblemBanner />
    <div v-if="studio.project" :key="studio.project.path" class="middle">
      <LibraryPanel />
      <component :is="WORKSPACES[selection.workspace].component" />
    </div>
    <WelcomePage v-else />
    <StatusBar />
  </div>
  <DropTarget />
  <DialogHost />
  <NoticeList />
  <HoverTip />
</template>

<style scoped>
.app {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.middle {
  display: flex;
  flex: 1;
  min-height: 0;
}
</style>
