import { needsRestart, restartForCap } from './capped';
import { main } from './main';

// A reader such as `head` may leave early, which is no failure of ours.
process.stdout.on('error', () => {});
void (needsRestart() ? restartForCap() : main(process.argv.slice(2))).then((code) => {
  // All is written by now, and waiting for the compiler's threads would add a twentieth to a short command.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
});
