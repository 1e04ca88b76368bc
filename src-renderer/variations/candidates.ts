import { onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue';
import { operationsFor } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import type { Step, StepResult } from '#core/project/document';
import { recipeHashOf } from '#core/project/recipe';
import { messageOf } from '#core/runtime/errors';
import type { Variant } from '#main/projects/scheduler';
import { api, json, RequestError } from '../host/client';
import { seedAfter } from '../inspector/seeds';
import { useStudio } from '../stores/studio';
import type { VariationKind } from './store';

export interface Candidate {
  label: string;
  tip?: string;
  variant: Variant;
  result?: StepResult;
  failure?: string;
}

const SEEDS_SHOWN = 4;
/** Variations wait this long after a change, so that they do not compete with a moving slider for the pool. */
const DEBOUNCE_MS = 400;
const COMMON_PARAMETERS = ['size', 'region', 'tile', 'ratios', 'extend'];

/** The step under other seeds or engines, drawn one after another, and again when the rest of it changes. */
export function useCandidates(step: () => Step, kind: VariationKind): { candidates: Ref<Candidate[]>; more(): void } {
  const studio = useStudio();
  const candidates = shallowRef<Candidate[]>([]);
  const firstSeed = ref(step().seed);
  let latestRun = 0;

  function list(): Candidate[] {
    if (kind === 'engines') {
      const engines = operationsFor(taskOf(step().operation));
      return engines.map(({ id, title, summary }) => ({ label: title, tip: summary, variant: { operation: id } }));
    }
    const seeds = Array.from({ length: SEEDS_SHOWN }, (_, i) => seedAfter(firstSeed.value, i));
    return seeds.map((seed) => ({ label: `Seed ${seed}`, variant: { seed } }));
  }

  function recipeWithoutVariant(): string {
    const parameters = Object.fromEntries(COMMON_PARAMETERS.map((name) => [name, step().parameters[name]]));
    return recipeHashOf(studio.document, {
      ...step(),
      ...(kind === 'seeds' ? { seed: 0 } : { operation: '', parameters }),
    });
  }

  async function drawAll(delay: number): Promise<void> {
    const run = ++latestRun;
    candidates.value = list();
    await new Promise((resolve) => setTimeout(resolve, delay));
    for (const [index, candidate] of candidates.value.entries()) {
      if (run !== latestRun) return;
      const outcome = await json(api.variation.$post({ json: { step: step().id, ...candidate.variant } })).then(
        (result) => ({ result }),
        (error: unknown) => ({
          failure: messageOf(error),
          cancelled: error instanceof RequestError && error.problem.cancelled,
        }),
      );
      if (run !== latestRun) return;
      if ('cancelled' in outcome && outcome.cancelled) {
        candidates.value = candidates.value.map((other) => (other.result ? other : { ...other, failure: 'Cancelled' }));
        return;
      }
      candidates.value = candidates.value.with(index, { ...candidate, ...outcome });
    }
  }

  watch(firstSeed, () => drawAll(0), { immediate: true });
  watch(recipeWithoutVariant, () => drawAll(DEBOUNCE_MS));
  onScopeDispose(() => latestRun++);

  return { candidates, more: () => (firstSeed.value = seedAfter(firstSeed.value, SEEDS_SHOWN)) };
}
