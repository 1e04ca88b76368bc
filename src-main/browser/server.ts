import { getRequestListener } from '@hono/node-server';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError, messageOf } from '#core/runtime/errors';
import { codeOf } from '../files/errors';
import { guarded, type Handler } from './guard';

const LOOPBACK = '127.0.0.1';

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'another program is using it',
  EACCES: 'permission is denied',
};

interface LoopbackServer {
  /** Whoever knows it can use the studio. */
  url: string;
  close(): Promise<void>;
}

/** Port 0 takes any free one. */
export async function serveOnLoopback(handle: Handler, port = 0): Promise<LoopbackServer> {
  const server = createServer();
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const reason = CAUSES[codeOf(cause) ?? ''] ?? messageOf(cause);
    throw new InputError(`Cannot listen on port ${port}: ${reason}. Give another --port, or none.`, { cause });
  }
  const address = { port: (server.address() as AddressInfo).port, token: randomBytes(16).toString('hex') };
  const answer = guarded(handle, address);
  server.on(
    'request',
    getRequestListener((request) => answer(request), { overrideGlobalObjects: false }),
  );
  return {
    url: `http://${LOOPBACK}:${address.port}/${address.token}/`,
    async close() {
      const closed = once(server.close(), 'close');
      // The page's event stream never ends by itself.
      server.closeAllConnections();
      await closed;
    },
  };
}
