// Takes a fresh or a changed clone to a built one.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode, runNpm, say } from './commands.js';
import { isBuilt, isInstalled } from './freshness.js';

// stdout is kept for the command's own output, such as the studio's address.
const TO_STDERR = { stdio: ['ignore', 2, 2] };

export function setUp() {
  checkNode();
  if (!isInstalled(root)) install();
  if (isBuilt(root)) return;
  say('Building.');
  if (!runNode(['scripts/build.js'], TO_STDERR)) throw new Error('The build failed. The cause is above.');
}

function checkNode() {
  const least = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) < 0) {
    throw new Error(`This is Node ${process.versions.node}, and Mottle needs ${least} or later. Install a newer one.`);
  }
}

function install() {
  say('Installing the packages. The first time takes a minute or two.');
  // `ci` would throw away what is there. No package needs its install script, and we build next.
  const command = existsSync(join(root, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
  const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  if (!runNpm([...command, ...flags, '--loglevel=error'], TO_STDERR)) {
    throw new Error('The packages could not be installed. Check the connection to the npm registry, and try again.');
  }
}
