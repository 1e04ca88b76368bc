import { render } from '#core/image/render';
import { quietWork, type Work } from '#core/runtime/work';

/** Runs an operation on this thread, as the pool would: defaults filled in, and the result rendered. */
export async function runOperation(operation, inputs, parameters = {}, { seed = 1, work = quietWork } = {}) {
  const outcome = await operation.run(inputs, operation.parameters.parse(parameters), { seed, work });
  const figures = Object.fromEntries((outcome.figures ?? []).map(({ id, value }) => [id, value]));
  return { ...outcome, figures, picture: await render(outcome.drawing, work) };
}

/** As unkind as a pool can be: chunks run backwards, each on a clone of the job. */
export const scatteredWork: Work = {
  ...quietWork,
  async parallelFor(kernel, job, chunks) {
    for (let chunk = chunks - 1; chunk >= 0; chunk--) kernel.run(structuredClone(job), chunk, () => {});
  },
};
