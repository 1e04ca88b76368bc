import { quietWork } from '#core/runtime/work';
import { runOperation } from '../support/operations';

/** The longest stretch without a checkpoint in milliseconds, on this thread, where the calls can be seen. */
export async function longestUnchecked(operation, inputs, parameters) {
  // Or the longest would be the test runner compiling the engine.
  await runOperation(operation, inputs, { ...parameters, ...(parameters.size && { size: { width: 64, height: 64 } }) });
  let [last, longest] = [performance.now(), 0];
  const checkpoint = () => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
  };
  const parallelFor = async (kernel, job, pieces) => {
    for (let piece = 0; piece < pieces; piece++) kernel.run(job, piece, checkpoint);
  };
  const work = { ...quietWork, checkpoint, progress: checkpoint, parallelFor };
  await runOperation(operation, inputs, parameters, { work });
  checkpoint();
  return longest;
}
