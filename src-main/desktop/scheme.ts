import type { Protocol } from 'electron';
import { messageOf } from '#core/runtime/errors';

const SCHEME = 'mottle';
const HOST = 'studio';

export const PAGE_URL = `${SCHEME}://${HOST}/`;

/** Node gives every URL of an unknown scheme the origin "null", so the parts are compared. */
export function isOwnUrl(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, host } = new URL(url);
  return protocol === `${SCHEME}:` && host === HOST;
}

/** Must be called before Electron is ready. */
export function registerScheme(protocol: Protocol): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
}

/** The page and its API, with no port. */
export function serveScheme(protocol: Protocol, handle: (request: Request) => Promise<Response>): void {
  protocol.handle(SCHEME, async (request) => {
    // Absent when the shell itself loads the page.
    const { initiatorOrigin = PAGE_URL } = request as { initiatorOrigin?: string };
    if (!isOwnUrl(request.url) || !isOwnUrl(initiatorOrigin)) return new Response(null, { status: 403 });
    // Electron would turn a rejection into a network error with no message.
    return handle(request).catch((error: unknown) => Response.json({ message: messageOf(error) }, { status: 500 }));
  });
}
