import type { FitOptions } from '#core/engines/learned/learn';
import { growLearned } from '#core/operations/grow/learned';
import { chosenSamples } from '#core/operations/grow/task';
import type { Inputs } from '#core/operations/operation';
import type { Work } from '#core/runtime/work';
import { prepareInputs } from './inputs';
import type { Recipe } from '../recipe';

interface Request extends Pick<Recipe, 'pictures' | 'parameters'>, Pick<FitOptions, 'byThePaper'> {
  /** What to give besides the rule and its scores. */
  extras?: { probabilities?: boolean; cells?: boolean };
}

/** Learns the rule that a step of `grow.learned` with these pictures and parameters would. */
export async function learn({ pictures, parameters, byThePaper, extras = {} }: Request, work: Work) {
  const { reportFit } = await import('#core/engines/learned/report');
  const { region, ...options } = growLearned.parameters.parse(parameters);
  const recipe = { operation: growLearned.id, pictures, parameters, masks: {}, seed: 0 };
  const { samples } = (await prepareInputs(growLearned, recipe)).inputs as Inputs<typeof growLearned.inputs>;
  return reportFit(chosenSamples(samples, region), { ...options, byThePaper }, extras, work);
}
