import { hc } from 'hono/client';
import type { Api } from '#main/api/app';
import type { Problem } from '#main/api/state';

/** Relative to the page, whose address holds the browser host's token. */
const base = new URL('api', location.href).href;

type BodyOf<Reply> = Reply extends { json(): Promise<infer Body> } ? Body : never;

export class RequestError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** The typed client. A request that fails rejects with a `RequestError`. */
export const api = hc<Api>(base, { fetch: fetchOrThrow });

export function apiUrl(path: string, query: Record<string, string | number> = {}): string {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  return [`${base}/${path}`, String(search)].filter(Boolean).join('?');
}

export async function json<Reply extends { json(): unknown }>(request: Promise<Reply>): Promise<BodyOf<Reply>> {
  return (await (await request).json()) as BodyOf<Reply>;
}

export async function fetchOrThrow(...request: Parameters<typeof fetch>): Promise<Response> {
  const response = await fetch(...request).catch(() => {
    throw new RequestError({ message: 'Mottle has stopped. Start it again: your work is saved up to the last edit.' });
  });
  if (response.ok) return response;
  throw new RequestError(await response.json().catch(() => ({ message: `The request failed (${response.status}).` })));
}
