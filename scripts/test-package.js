// `npm run test:package`: installs and packages Mottle outside the checkout, and uses each copy. It needs the registry.
import { runNode } from './commands.js';
import { setUp } from './set-up.js';

setUp();
const words = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--config',
  'test/package/vitest.config.js',
  ...process.argv.slice(2),
];
process.exitCode = runNode(words) ? 0 : 1;
