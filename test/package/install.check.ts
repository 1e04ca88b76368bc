import { execFileSync, execSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { afterAll, expect, test } from 'vitest';
import { startHost } from '../e2e/support/host';

const outside = mkdtempSync(join(tmpdir(), 'mottle-package-'));
afterAll(() => rmSync(outside, { recursive: true, force: true }));

function install(name: string, what: string): string {
  const folder = join(outside, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  execSync(`npm install --no-audit --no-fund --loglevel=error "${what}"`, { cwd: folder, stdio: 'inherit' });
  return folder;
}

/** Heals, mixes, draws a preset and starts the studio with the copy of Mottle in `app`. */
async function use(app: string, folder: string) {
  const cli = join(app, 'dist/cli.js');
  const mottle = (...words: string[]) =>
    JSON.parse(String(execFileSync(process.execPath, [cli, ...words, '--json'], { cwd: folder })));
  const noise = { type: 'gaussian', mean: 128, sigma: 20 } as const;
  const picture = (background: string, more = {}) =>
    sharp({ create: { width: 96, height: 96, channels: 3, background, ...more } });
  await picture('#888', { noise }).toFile(join(folder, 'a.jpg'));
  await picture('#0f0').toFile(join(folder, 'b.png'));
  await picture('#fff').resize(20, 20).extend(38).toFile(join(folder, 'mask.png'));

  expect(mottle('heal', 'a.jpg', '--mask', 'mask.png', '-o', 'healed.png')).toMatchObject({
    width: 96,
    outputs: ['healed.png'],
  });
  const { shares } = mottle(
    'mix',
    'a.jpg',
    'b.png',
    '--ratios',
    '70,30',
    '--size',
    '700x700',
    '--threads',
    '2',
    '-o',
    'mix.png',
  );
  expect(shares[0]).toBeCloseTo(70, 0);
  const [preset] = readdirSync('assets/presets/graph');
  expect(mottle('graph', preset.replace(/\.\w+$/, ''), '--size', '64x64', '-o', 'pattern.png').width).toBe(64);

  const host = await startHost({ home: join(folder, 'home'), cli });
  try {
    const page = await (await fetch(host.url)).text();
    expect((await fetch(new URL(/src="([^"]+\.js)"/.exec(page)[1], host.url))).status).toBe(200);
    const { state } = await (await fetch(`${host.url}api/project/sample`, { method: 'POST' })).json();
    expect(state.project.document.steps[0].result.width).toBeGreaterThan(0);
  } finally {
    await host.stop();
  }
  expect(readFileSync(join(app, 'dist/NOTICES.txt'), 'utf8')).toMatch(/^@vue\/runtime-core .*\(MIT\)/m);
  expect(existsSync(join(app, 'LICENSE'))).toBe(true);
}

test('the packed package works once installed, as a command and as a typed library', async () => {
  execSync(`npm pack --loglevel=error --pack-destination "${outside}"`);
  const folder = install(
    'packed',
    join(
      outside,
      readdirSync(outside).find((name) => name.endsWith('.tgz')),
    ),
  );
  await use(join(folder, 'node_modules/mottle'), folder);
  expect(String(execSync('npx --no-install mottle --version', { cwd: folder }))).toMatch(/^\d+\.\d+/);

  copyFileSync('examples/mossy-wall.js', join(folder, 'example.js'));
  const said = execFileSync(process.execPath, ['example.js', 'a.jpg', 'mask.png', 'b.png', 'out.png'], { cwd: folder });
  expect(String(said)).toContain('70.0%');
  const program = [
    "import { mix } from 'mottle';",
    "export const width: number = (await mix(['a', 'b'], { ratios: [1, 2] })).width;",
    '// @ts-expect-error',
    "await mix(['a', 'b'], { engine: 'voter' });",
  ];
  writeFileSync(join(folder, 'typed.ts'), program.join('\n'));
  const check = [
    resolve('node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'typed.ts',
  ];
  execFileSync(process.execPath, check, { cwd: folder, stdio: 'inherit' });
});

test('the last commit works when installed from a git URL', async () => {
  const folder = install('from-git', `git+${pathToFileURL(process.cwd())}`);
  await use(join(folder, 'node_modules/mottle'), folder);
});

// Electron itself is an empty file here, so this checks what goes into the app, and not that a window opens.
test.runIf(process.platform === 'linux')(
  'the unpacked Linux app runs its command line and workers under Node',
  async () => {
    const [standIn, output] = [join(outside, 'electron'), join(outside, 'release')];
    mkdirSync(join(standIn, 'resources'), { recursive: true });
    writeFileSync(join(standIn, 'electron'), '');
    const config = {
      electronDist: standIn,
      electronFuses: null,
      directories: { output },
    };
    // Under Vitest it would link files where it usually copies them, and fail on one that two patterns name.
    delete process.env.VITEST;
    const { Arch, build, Platform } = await import('electron-builder');
    await build({ targets: Platform.LINUX.createTarget('dir', Arch[process.arch]), config, publish: 'never' });

    const unpacked = readdirSync(output).find((name) => name.endsWith('unpacked'));
    const app = join(output, unpacked, 'resources/app');
    expect(readdirSync(app).sort()).toEqual(['LICENSE', 'README.md', 'assets', 'dist', 'node_modules', 'package.json']);
    expect(readdirSync(join(app, 'node_modules/@img')).filter((name) => name.includes('linux'))).toEqual([]);
    await use(app, output);
  },
);
