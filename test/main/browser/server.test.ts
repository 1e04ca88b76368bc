import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serveOnLoopback } from '#main/browser/server';

async function serve() {
  const handle = vi.fn(async (request) => Response.json({ url: request.url, body: await request.text() }));
  const server = await serveOnLoopback(handle);
  onTestFinished(server.close);
  const { host, port, pathname: base } = new URL(server.url);
  // Not `fetch`, which would tidy the path and set Host itself.
  const send = (path, { body = '', ...options } = {}) =>
    new Promise((resolve, reject) => {
      const receive = async (reply) => resolve({ status: reply.statusCode, ...reply.headers, text: await text(reply) });
      request({ host: '127.0.0.1', port, path, ...options }, receive)
        .on('error', reject)
        .end(body);
    });
  return { handle, host, port, base, send, url: server.url };
}

test('the handler gets the path without the token, with the query and the body', async () => {
  const { send, base, host } = await serve();
  const reply = await send(`${base}api/a%2Fb?c=1`, {
    method: 'POST',
    body: 'é',
    headers: { Origin: `http://${host}` },
  });
  expect(JSON.parse(reply.text)).toEqual({ url: `http://${host}/api/a%2Fb?c=1`, body: 'é' });
  expect(await send(base.slice(0, -1))).toMatchObject({ status: 307, location: base });
});

test('each launch is on loopback, with a token of its own', async () => {
  const [first, second] = [await serve(), await serve()];
  expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
  expect((await second.send(first.base)).status).toBe(403);
});

test('nothing reaches the handler without the token', async () => {
  const { send, base, handle } = await serve();
  const token = base.slice(1, -1);
  const wrong = [token.slice(1), `${token}0`, 'f'.repeat(32), '%C3%A9'.repeat(16), `api/${token}`, `${token}/..`];
  for (const path of ['/', '/api/state', ...wrong.map((part) => `/${part}/api/state`)]) {
    const reply = await send(path);
    expect([path, reply.status, reply.text.includes(token)]).toEqual([path, 403, false]);
  }
  expect(handle).not.toHaveBeenCalled();
});

test('Host and Origin must be our own', async () => {
  const { send, base, port } = await serve();
  for (const [status, headers] of [
    [200, { Host: `localhost:${port}`, Origin: `http://localhost:${port}` }],
    [200, { Origin: 'null', 'Sec-Fetch-Site': 'same-origin' }],
    [403, { Host: `site.example:${port}` }],
    [403, { Host: `127.0.0.1.site.example:${port}` }],
    [403, { Host: '127.0.0.1:1' }],
    [403, { Origin: 'https://site.example' }],
    [403, { Origin: 'http://127.0.0.1:1' }],
    [403, { Origin: 'null', 'Sec-Fetch-Site': 'cross-site' }],
    [403, { Origin: 'null' }],
  ]) {
    expect([headers, (await send(base, { method: 'POST', headers })).status]).toEqual([headers, status]);
  }
});
