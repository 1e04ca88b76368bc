// A worker whose jobs misbehave on request. `input.act` names what a job does.
import { threadId } from 'node:worker_threads';
import { createRequestHandler } from '#main/jobs/request-handler';
import { acts, kernel } from './trials';

export default createRequestHandler({
  loadProcedures: async () => ({
    runProcedure: async (_name, input: any, work) => acts[input.act]({ ...input, leader: threadId }, work),
  }),
  loadKernel: async () => kernel,
});
