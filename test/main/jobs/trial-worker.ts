// A worker whose jobs misbehave on request. `input.act` names what a job does.
import { threadId } from 'node:worker_threads';
import { obeyWith } from '#main/jobs/obey';
import { acts, kernel } from './trials';

export default obeyWith({
  loadTasks: async () => ({
    runTask: async (_name, input: any, work) => acts[input.act]({ ...input, leader: threadId }, work),
  }),
  loadKernel: async () => kernel,
});
