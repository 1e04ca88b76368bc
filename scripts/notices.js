// The licences of what is bundled into dist/, and of what is installed beside it.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './commands.js';

const PREAMBLE = `Mottle contains or is installed with the software below, each under its own licence.

libvips and the libraries that it uses (through sharp), and libheif and libde265 (through libheif-js), are in part under
the GNU Lesser General Public License, version 3. They are loaded at run time from their own packages in node_modules,
where you may replace them. Their sources: https://github.com/lovell/sharp-libvips and
https://github.com/catdad-experiments/libheif-js.`;

/** A Vite plugin that adds the folder of every package that reaches the output to `folders`. */
export function collectPackages(folders) {
  return {
    name: 'collect-packages',
    generateBundle(_options, bundle) {
      const ids = Object.values(bundle).flatMap((file) => file.moduleIds ?? []);
      for (const id of ids) {
        const folder = /^\0?(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(id.replaceAll('\\', '/'))?.[1];
        if (folder) folders.add(folder);
      }
    },
  };
}

export function noticesFor(bundled, dependencies) {
  const folders = [...bundled, ...dependencies.map((name) => join(root, 'node_modules', name))];
  const entries = new Set(folders.filter((folder) => existsSync(join(folder, 'package.json'))).map(describe));
  return `${[PREAMBLE, ...[...entries].sort()].join(`\n\n${'-'.repeat(120)}\n\n`)}\n`;
}

function describe(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|third-party)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
