import { timingSafeEqual } from 'node:crypto';

export type Handler = (request: Request) => Promise<Response>;

/**
 * Lets through only the studio's own page. Any site and any user of this computer can reach a loopback port, and the
 * handler reads and writes files. The token is the first part of the path, so the page needs only relative URLs.
 */
export function guarded(handle: Handler, { port, token }: { port: number; token: string }): Handler {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
  return async (request) => {
    // Against DNS rebinding: a site whose name was pointed at 127.0.0.1 still sends that name.
    const host = request.headers.get('Host')?.toLowerCase() ?? '';
    if (!hosts.includes(host)) return refusal('Mottle answers only at the address that it printed.');
    if (!comesFrom(`http://${host}`, request.headers)) return refusal('Mottle answers only its own page.');

    const { pathname, search } = new URL(request.url);
    const [, given, ...rest] = pathname.split('/');
    if (!isToken(given, token)) {
      return refusal('Mottle has a new address at each start. Open the one that it printed in the terminal.');
    }
    if (rest.length === 0) return new Response(null, { status: 307, headers: { Location: `/${token}/${search}` } });
    return handle(new Request(`http://${host}/${rest.join('/')}${search}`, request));
  };
}

function comesFrom(ownOrigin: string, headers: Headers): boolean {
  const origin = headers.get('Origin');
  // Under our referrer policy, the page's own beacons name no origin.
  if (origin === 'null') return headers.get('Sec-Fetch-Site') === 'same-origin';
  return origin === null || origin === ownOrigin;
}

function isToken(text: string, token: string): boolean {
  const given = Buffer.from(text);
  const expected = Buffer.from(token);
  return given.length === expected.length && timingSafeEqual(given, expected);
}

function refusal(message: string): Response {
  return new Response(`${message}\n`, { status: 403, headers: { 'Content-Type': 'text/plain; charset=utf-8' } });
}
