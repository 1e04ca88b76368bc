import { parentPort, workerData } from 'node:worker_threads';
import type { Kernel } from '#core/runtime/work';
import { countSharedMemory, releaseSharedMemory } from './memory';
import { HELPER, toReply, type Order, type Reply, type Report } from './messages';
import { takePieces } from './pieces';
import type { runTask } from './tasks';
import { createWork, type Link } from './work';

/** What a worker can do, each part loaded when it is first needed. */
interface Skills {
  loadTasks(): Promise<{ runTask: typeof runTask }>;
  loadKernel(name: string): Promise<Kernel<unknown>>;
}

/** Gives the function that carries out the main thread's orders on a worker. */
export function obeyWith(skills: Skills): (order: Order) => Promise<Reply | undefined> {
  countSharedMemory();
  const obey = async (order: Order) => {
    try {
      if (order.kind === 'help') {
        return await toReply(async () => takePieces(order.spread, await skills.loadKernel(order.spread.kernel)));
      }
      await (order.kind === 'warm' ? skills.loadTasks() : lead(order, skills));
      return undefined;
    } finally {
      releaseSharedMemory();
    }
  };
  if (workerData === HELPER) {
    let turn = Promise.resolve();
    parentPort?.on('message', (order: Order) => {
      turn = turn.then(async () => parentPort?.postMessage(await obey(order)));
    });
  }
  return obey;
}

async function lead(order: Extract<Order, { kind: 'task' }>, { loadTasks }: Skills): Promise<void> {
  const { name, input, stop, port, helpers, previews } = order;
  const send = (report: Report) => port.postMessage(report);
  const waiting: ((value: unknown) => void)[] = [];
  port.on('message', ({ id, value }: { id: number; value: unknown }) => waiting[id](value));
  const link: Link = {
    stop,
    progress: (fraction) => send({ kind: 'progress', fraction }),
    preview: previews ? (preview) => send({ kind: 'preview', preview }) : undefined,
    askForHelp: helpers > 0 ? (spread) => send({ kind: 'help', spread }) : undefined,
    recall: (key) => new Promise((resolve) => send({ kind: 'recall', key, id: waiting.push(resolve) - 1 })),
    keep: (key, value) => send({ kind: 'keep', key, value }),
  };
  const { runTask } = await loadTasks();
  // On the same port as the reports, so that none of them can arrive after the end.
  const reply = await toReply(() => runTask(name, input, createWork(link)));
  const moved = 'value' in reply && reply.value instanceof ArrayBuffer ? [reply.value] : [];
  port.postMessage({ kind: 'end', reply } satisfies Report, moved);
}
