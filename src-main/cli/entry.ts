import { needsRestart, restartWithinLimit } from './address-limit';
import { main } from './main';

// A reader such as `head` may leave early, which is no failure of ours.
process.stdout.on('error', () => {});
void (needsRestart() ? restartWithinLimit() : main(process.argv.slice(2))).then((code) => {
  // All is written by now, and waiting for V8's compiler threads would add a twentieth to a short command.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
});
