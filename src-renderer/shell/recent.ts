import { useEventListener } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { api, json } from '../host/client';
import { baseName } from '../host/files';
import { useProjects } from '../stores/projects';
import { useStudio } from '../stores/studio';

/** The recent projects. One that is gone stays listed, as its drive may only be unplugged. */
export const useRecent = defineStore('recent', () => {
  const studio = useStudio();
  const projects = useProjects();
  const gone = ref<string[]>([]);

  const list = computed(() =>
    studio.settings.recent.map((path) => ({ path, name: baseName(path), isGone: gone.value.includes(path) })),
  );

  async function refreshGone(): Promise<void> {
    gone.value = await json(api['recent-gone'].$get()).catch(() => gone.value);
  }

  async function open(path: string): Promise<void> {
    await refreshGone();
    await (gone.value.includes(path) ? projects.findRecent(path) : projects.open(path));
  }

  watch([() => studio.settings.recent, () => studio.project?.path], refreshGone, { immediate: true });
  useEventListener('focus', refreshGone);

  return { list, open };
});
