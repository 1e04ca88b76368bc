// What the scripts share. They may run before anything is installed, so this imports only Node's own modules.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function say(line) {
  console.error(`mottle: ${line}`);
}

/** Runs a program in the project's folder, and tells whether it succeeded. */
export function run(program, words, options) {
  return spawnSync(program, words, { cwd: root, stdio: 'inherit', ...options }).status === 0;
}

export function runNode(words, options) {
  return run(process.execPath, words, options);
}

/** The npm that started us, if one did. On Windows plain `npm` is a batch file, which needs a shell. */
export function runNpm(words, options) {
  const { npm_execpath: npm } = process.env;
  if (npm?.endsWith('npm-cli.js')) return runNode([npm, ...words], options);
  return run(`npm ${words.join(' ')}`, [], { ...options, shell: true });
}
