import { Hono } from 'hono';
import { Cancelled, InputError } from '#core/runtime/errors';
import { automatonRoutes } from './routes/automaton';
import { editRoutes } from './routes/edits';
import { exportRoutes } from './routes/exports';
import { fractalRoutes } from './routes/fractal';
import { graphRoutes } from './routes/graph';
import { importRoutes } from './routes/imports';
import { learnRoutes } from './routes/learn';
import { tilingRoutes } from './routes/tiling';
import { mixRoutes } from './routes/mix';
import { servePage } from './routes/page';
import { pictureRoutes } from './routes/pictures';
import { projectRoutes } from './routes/projects';
import { stateRoutes } from './routes/state';
import { toProblem, type Studio } from './studio';

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' blob: data:; " +
    "style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

function createApi(studio: Studio) {
  return new Hono()
    .route('/', stateRoutes(studio))
    .route('/', projectRoutes(studio))
    .route('/', importRoutes(studio))
    .route('/', editRoutes(studio))
    .route('/fractal', fractalRoutes(studio))
    .route('/', automatonRoutes(studio))
    .route('/', pictureRoutes(studio))
    .route('/', learnRoutes(studio))
    .route('/', tilingRoutes(studio))
    .route('/mix', mixRoutes(studio))
    .route('/', graphRoutes(studio))
    .route('/', exportRoutes(studio));
}

/** The window's own API. It changes with the window, and is not for other programs. */
export type Api = ReturnType<typeof createApi>;

export function createApp(studio: Studio): Hono {
  return new Hono()
    .use(async (c, next) => {
      await next();
      for (const [name, value] of Object.entries(HEADERS)) c.res.headers.set(name, value);
    })
    .route('/api', createApi(studio))
    .get('*', servePage)
    .onError((error, c) => {
      const expected = error instanceof InputError || error instanceof Cancelled || 'getResponse' in error;
      if (!expected) console.error(error);
      return c.json(toProblem(error), expected ? 400 : 500);
    });
}
