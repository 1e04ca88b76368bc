import type { Kernel } from '#core/runtime/work';
import { countSharedMemory, releaseSharedMemory } from './shared-memory-gc';
import { toReply, type WorkerRequest, type Reply, type ProcedureMessage } from './messages';
import { runChunks } from './parallel-loop';
import type { runProcedure } from './procedures';
import { createWork, type JobHost } from './work';

/** How a worker loads its code, each part when it is first needed. */
interface Loaders {
  loadProcedures(): Promise<{ runProcedure: typeof runProcedure }>;
  loadKernel(name: string): Promise<Kernel<unknown>>;
}

/** A worker's handler of requests, which piscina calls. */
export function createRequestHandler(loaders: Loaders): (request: WorkerRequest) => Promise<Reply | undefined> {
  countSharedMemory();
  return async (request: WorkerRequest) => {
    try {
      if (request.kind === 'help') {
        return await toReply(async () => runChunks(request.loop, await loaders.loadKernel(request.loop.kernel)));
      }
      await (request.kind === 'warm' ? loaders.loadProcedures() : lead(request, loaders));
      return undefined;
    } finally {
      releaseSharedMemory();
    }
  };
}

/** Runs a procedure on this thread, and talks to the main thread over the request's port meanwhile. */
async function lead(
  request: Extract<WorkerRequest, { kind: 'procedure' }>,
  { loadProcedures }: Loaders,
): Promise<void> {
  const { name, input, stop, port, helpers, previews } = request;
  const send = (message: ProcedureMessage) => port.postMessage(message);
  const waiting: ((value: unknown) => void)[] = [];
  port.on('message', ({ id, value }: { id: number; value: unknown }) => waiting[id](value));
  const host: JobHost = {
    stop,
    progress: (fraction) => send({ kind: 'progress', fraction }),
    preview: previews ? (preview) => send({ kind: 'preview', preview }) : undefined,
    askForHelp: helpers > 0 ? (loop) => send({ kind: 'help', loop }) : undefined,
    getMemo: (key) => new Promise((resolve) => send({ kind: 'getMemo', key, id: waiting.push(resolve) - 1 })),
    setMemo: (key, value) => send({ kind: 'setMemo', key, value }),
  };
  const { runProcedure } = await loadProcedures();
  // On the same port as the other messages, so that none of them can arrive after the end.
  const reply = await toReply(() => runProcedure(name, input, createWork(host)));
  const transferList = 'value' in reply && reply.value instanceof ArrayBuffer ? [reply.value] : [];
  port.postMessage({ kind: 'end', reply } satisfies ProcedureMessage, transferList);
}
