import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { main } from '#main/cli/main';
import { decodePicture } from '#main/codecs/decode';
import { encodePicture } from '#main/codecs/encode';
import { formatOfPath } from '#main/codecs/formats';
import { packagePath } from '#main/locations';
import { temporaryFolder } from './hosts';

const split = (words: string | string[]) => (Array.isArray(words) ? words : words.split(' '));

/** Makes a temporary folder the working one for this test, with rasters, bytes or text under the given names. */
export async function workIn(files = {}) {
  const before = process.cwd();
  const folder = temporaryFolder();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  for (const [name, content] of Object.entries<any>(files)) await put(name, content);
  return folder;
}

export async function put(path, content) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content.samples ? (await encodePicture(content, formatOfPath(path))).bytes : content);
}

export async function picture(path) {
  return (await decodePicture(fs.readFileSync(path), path)).raster;
}

/** Every file under a folder with its bytes, to show that nothing changed. */
export function snapshot(folder = '.') {
  const names = (fs.readdirSync(folder, { recursive: true }) as string[]).sort();
  const files = names.filter((name) => fs.lstatSync(join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name.replaceAll('\\', '/'), fs.readFileSync(join(folder, name), 'base64')]),
  );
}

/** The command line in this process, which is quicker than `runBuilt`. */
export async function mottle(words: string | string[]) {
  const printed = { out: '', errors: '' };
  const spies = [
    vi.spyOn(console, 'log').mockImplementation((line) => void (printed.out += `${line}\n`)),
    vi.spyOn(console, 'error').mockImplementation((line) => void (printed.errors += `${line}\n`)),
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((printed.out += text))),
    vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((printed.errors += text))),
  ];
  try {
    const [command, ...rest] = split(words);
    const threads = command.startsWith('-') || rest.includes('--threads') ? [] : ['--threads', '1'];
    return { code: await main([command, ...threads, ...rest]), ...printed };
  } finally {
    process.exitCode = undefined;
    spies.forEach((spy) => spy.mockRestore());
  }
}

/** Runs a command that must succeed, and gives its report. */
export async function report(words: string | string[]) {
  const { code, out, errors } = await mottle([...split(words), '--json']);
  if (code !== 0) throw new Error(errors);
  return JSON.parse(out);
}

/** The built command, in a process of its own. `launcher` goes before its script. */
export async function runBuilt(words: string | string[], [program, ...flags] = [process.execPath]) {
  const child = spawn(program, [...flags, packagePath('dist', 'cli.js'), ...split(words)], { timeout: 100_000 });
  const printed = { out: '', errors: '' };
  child.stdout.on('data', (text) => (printed.out += text));
  child.stderr.on('data', (text) => (printed.errors += text));
  const [code] = await once(child, 'close');
  return { code, ...printed };
}
