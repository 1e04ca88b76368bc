// `npm start`: installs and builds as need be, then runs `mottle` with the same arguments.
import { say } from './commands.js';
import { withSwallowedFlags } from './npm-flags.js';
import { setUp } from './set-up.js';

try {
  setUp();
} catch (error) {
  say(error.message);
  process.exit(1);
}
// npm moves to the project's folder, and a path among the arguments is meant from where it was typed.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
process.argv = withSwallowedFlags(process.argv, process.env);
process.env.MOTTLE_DOWNLOAD_ELECTRON = '1';
await import('../dist/cli.js');
