import type { MessagePort } from 'node:worker_threads';
import { Cancelled, InputError, messageOf, UsageError } from '#core/runtime/errors';
import type { ParallelLoop } from './parallel-loop';
import type { StopFlag } from './stop-flag';
import type { Preview, ProcedureName } from './runner';

/** What the main thread asks of a worker. */
export type WorkerRequest =
  | {
      kind: 'procedure';
      name: ProcedureName;
      input: unknown;
      stop: StopFlag;
      port: MessagePort;
      helpers: number;
      previews: boolean;
    }
  | { kind: 'help'; loop: ParallelLoop }
  | { kind: 'warm' };

/** What a worker sends on its procedure's port. Only `getMemo` is answered. */
export type ProcedureMessage =
  | { kind: 'progress'; fraction: number }
  | { kind: 'preview'; preview: Preview }
  | { kind: 'help'; loop: ParallelLoop }
  | { kind: 'getMemo'; key: string; id: number }
  | { kind: 'setMemo'; key: string; value: unknown }
  | { kind: 'end'; reply: Reply };

/** An error loses its class between threads, so it travels as data. */
export type Reply = { value: unknown } | { error: { name: string; message: string; stack?: string } };

export async function toReply(action: () => unknown): Promise<Reply> {
  try {
    return { value: await action() };
  } catch (error) {
    const { name, stack } = error instanceof Error ? error : new Error();
    return { error: { name, message: messageOf(error), stack } };
  }
}

export function fromReply(reply: Reply): unknown {
  if ('value' in reply) return reply.value;
  const { name, message, stack } = reply.error;
  const Type = { Cancelled, InputError, UsageError }[name] ?? Error;
  throw Object.assign(new Type(message), { stack });
}
