import { ref, shallowRef, watch } from 'vue';
import type { Score } from '#core/engines/learned/rule';
import { learningFields } from '#core/operations/grow/learned';
import type { Step } from '#core/project/document';
import { messageOf } from '#core/runtime/errors';
import { api, json } from '../../host/client';
import { useStudio } from '../../stores/studio';

const SETTINGS = ['region', ...Object.keys(learningFields)];
/** No request is sent while a slider keeps moving. */
const DEBOUNCE_MS = 150;

/** The rule fitted to the step's samples, unless the step has its own. The last fit stays until the next arrives. */
export function useFittedRule(step: () => Step) {
  const studio = useStudio();
  const fitted = shallowRef<{ scores: Score[]; text: string }>();
  const problem = ref<string>();
  const busy = ref(false);

  function buildRequest() {
    const { inputs, parameters } = step();
    const samples = inputs.samples ?? [];
    if (samples.length === 0 || parameters.rule !== undefined) return undefined;
    const settings = Object.entries(parameters).filter(([name]) => SETTINGS.includes(name));
    return { samples, parameters: Object.fromEntries(settings) };
  }

  watch(
    () => JSON.stringify([buildRequest(), step().inputs.samples?.map((id) => studio.picture(id)?.file)]),
    (_now, _before, onCleanup) => {
      const request = buildRequest();
      problem.value = undefined;
      busy.value = request !== undefined;
      if (!request) {
        fitted.value = undefined;
        return;
      }
      const controller = new AbortController();
      const { signal } = controller;
      const timer = setTimeout(async () => {
        const reply = await json(api.learn.$post({ json: request }, { init: { signal } })).catch(messageOf);
        if (signal.aborted) return;
        fitted.value = typeof reply === 'string' ? undefined : reply;
        problem.value = typeof reply === 'string' ? reply : undefined;
        busy.value = false;
      }, DEBOUNCE_MS);
      onCleanup(() => {
        clearTimeout(timer);
        controller.abort();
      });
    },
    { immediate: true },
  );

  return { fitted, problem, busy };
}
