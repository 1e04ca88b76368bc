// `npm run test:quick`: the pins, the quality limits, and the unit tests that need no build and no browser.
// An engine's own tests take most of the core's time, so here its pins and limits stand in for them.
import { defineConfig } from 'vitest/config';
import full from './vitest.config.js';

export default defineConfig({
  test: {
    ...full.test,
    include: ['test/{pins,quality,core,renderer}/**/*.test.ts', 'test/scripts/docs.test.ts'],
    exclude: ['test/core/engines/**'],
    // These tests mock no module, so the files of a worker can share their imports and the drawn samples.
    isolate: false,
    maxWorkers: '100%',
  },
});
