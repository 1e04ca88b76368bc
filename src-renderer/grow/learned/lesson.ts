import { ref, shallowRef, watch } from 'vue';
import type { Score } from '#core/engines/learned/learn';
import { learningFields } from '#core/operations/grow/learned';
import type { Step } from '#core/project/document';
import { messageOf } from '#core/runtime/errors';
import { api, json } from '../../host/client';
import { useStudio } from '../../stores/studio';

const SETTINGS = ['region', ...Object.keys(learningFields)];
/** A slider that keeps moving asks for nothing. */
const CALM_MS = 150;

/** What the step's samples teach, unless it has a rule of its own. The last lesson stays until the next has come. */
export function useLesson(step: () => Step) {
  const studio = useStudio();
  const lesson = shallowRef<{ scores: Score[]; text: string }>();
  const problem = ref<string>();
  const busy = ref(false);

  function question() {
    const { inputs, parameters } = step();
    const samples = inputs.samples ?? [];
    if (samples.length === 0 || parameters.rule !== undefined) return undefined;
    const settings = Object.entries(parameters).filter(([name]) => SETTINGS.includes(name));
    return { samples, parameters: Object.fromEntries(settings) };
  }

  watch(
    () => JSON.stringify([question(), step().inputs.samples?.map((id) => studio.picture(id)?.file)]),
    (_now, _before, onCleanup) => {
      const asked = question();
      problem.value = undefined;
      busy.value = asked !== undefined;
      if (!asked) return void (lesson.value = undefined);
      const controller = new AbortController();
      const { signal } = controller;
      const timer = setTimeout(async () => {
        const reply = await json(api.learn.$post({ json: asked }, { init: { signal } })).catch(messageOf);
        if (signal.aborted) return;
        [lesson.value, problem.value] = typeof reply === 'string' ? [undefined, reply] : [reply, undefined];
        busy.value = false;
      }, CALM_MS);
      onCleanup(() => {
        clearTimeout(timer);
        controller.abort();
      });
    },
    { immediate: true },
  );

  return { lesson, problem, busy };
}
