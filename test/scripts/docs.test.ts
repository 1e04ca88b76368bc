import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePage } from '../../scripts/reference';

const files = readdirSync('docs', { recursive: true }).map((name) => join('docs', String(name)));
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
