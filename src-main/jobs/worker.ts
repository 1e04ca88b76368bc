import { watchSharedMemory } from '#core/work/shared';
import type { Kernel } from '#core/work/work';
import { byteSize, noteSharedBytes } from './memory';
import { toReply, type Order, type Reply, type Report } from './messages';
import { takePieces, type Spread } from './pieces';
import { createWork, type Link } from './work';

const kernels = import.meta.glob<Kernel<unknown>>('../../src-core/**/*.kernel.ts', { import: 'default' });

watchSharedMemory(noteSharedBytes);

/** The entry of every pool thread. A thread that only helps with pieces loads neither tasks nor codecs. */
export default async function obey(order: Order): Promise<Reply | undefined> {
  const received = byteSize(order.kind === 'task' ? order.input : order);
  try {
    if (order.kind === 'help') return await toReply(() => help(order.spread));
    if (order.kind === 'warm') await import('./tasks');
    else await lead(order);
    return undefined;
  } finally {
    // Later, when nothing refers to the order any more.
    setImmediate(noteSharedBytes, received);
  }
}

async function help(spread: Spread): Promise<void> {
  const path = Object.keys(kernels).find((path) => path.endsWith(`/${spread.kernel}.kernel.ts`));
  if (!path) throw new Error(`No file is named ${spread.kernel}.kernel.ts.`);
  takePieces(spread, await kernels[path]());
}

async function lead({ name, input, stop, port, helpers, previews }: Extract<Order, { kind: 'task' }>): Promise<void> {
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
  const { runTask } = await import('./tasks');
  // On the same port as the reports, so that none of them can arrive after the end.
  send({ kind: 'end', reply: await toReply(() => runTask(name, input, createWork(link))) });
}
