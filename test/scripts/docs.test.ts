import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePage } from '../../scripts/reference';

const pathsIn = (folder: string) => readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name)));

const files = pathsIn('docs');
const pages = ['README.md', ...files.filter((file) => file.endsWith('.md'))];

const links = pages.flatMap((page) => {
  const text = readFileSync(page, 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, '');
  const targets = [...text.matchAll(/\]\((?!https?:)([^)\s]+)\)|src="([^"]+)"/g)].map((match) =>
    (match[1] ?? match[2]).split('#'),
  );
  return targets.map(([path, anchor]) => ({ page, file: path ? join(dirname(page), path) : page, anchor }));
});

const anchorsOf = (page: string) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test('the reference is what the declarations say; `npm run reference` writes it', () => {
  expect(readFileSync('docs/reference.md', 'utf8')).toBe(referencePage());
});

test('every link leads somewhere', () => {
  const broken = links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)));
  expect(broken).toEqual([]);
});

test('every page and picture is linked to', () => {
  const linked = new Set(links.map(({ file }) => file));
  expect(files.filter((file) => /\.\w+$/.test(file) && !linked.has(file))).toEqual([]);
});

const SOURCE_FOLDERS = [
  'src-core',
  'src-main',
  'src-renderer',
  'test',
  'scripts',
  'assets',
  'examples',
  '.ci',
  '.github',
];
const sources = [...readdirSync('.'), ...SOURCE_FOLDERS.flatMap(pathsIn)].map((path) => path.replaceAll('\\', '/'));

/** The paths in a text's inline code that lead nowhere. One with `NAME` or `*` in it is a pattern, and is let be. */
function missingPaths(text: string): string[] {
  const spans = text.replace(/```[^]*?```/g, '').match(/`[^`\n]+`/g) ?? [];
  const words = spans.flatMap((span) => span.slice(1, -1).split(' ')).filter((word) => !/NAME|\*|^dist\//.test(word));
  return words.filter((word) => {
    const path = word.replace(/\/$/, '');
    if (SOURCE_FOLDERS.some((folder) => word.startsWith(`${folder}/`))) return !existsSync(path);
    // A source file or a folder may be named by the end of its path.
    return /\w(\.(ts|js|vue)|\/)$/.test(word) && !sources.some((source) => `/${source}`.endsWith(`/${path}`));
  });
}

test('a path that leads nowhere is noticed', () => {
  const present = '`src-core/image`, `image/render.ts`, `quilting/`, `NAME.kernel.ts`, `B3/S23`';
  const absent = '`src-core/render.ts`, `npx tsx scripts/gone.ts`, `mage/render.ts`, `gone/`';
  expect(missingPaths(`${present}, ${absent}`)).toEqual([
    'src-core/render.ts',
    'scripts/gone.ts',
    'mage/render.ts',
    'gone/',
  ]);
});

test('every source path that a page names exists', () => {
  const missing = pages.flatMap((page) => missingPaths(readFileSync(page, 'utf8')).map((path) => `${page}: ${path}`));
  expect(missing).toEqual([]);
});
