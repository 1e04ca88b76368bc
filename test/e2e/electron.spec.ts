import { _electron, expect, test } from '@playwright/test';
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { electronPackage, findBinary } from '#main/desktop/launcher/binary';
import { LAUNCHED_VARIABLE, WINDOW_OPEN_LINE } from '#main/desktop/handshake';

const root = fileURLToPath(new URL('../..', import.meta.url));
// Left to find Electron itself, Playwright would start a download.
const executablePath = findBinary(electronPackage(), process.env);
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
const skipReason = executablePath
  ? !hasDisplay && 'there is no display'
  : 'Electron is not downloaded; npm start gets it';

if (skipReason && process.env.MOTTLE_REQUIRE_ELECTRON) throw new Error(`The Electron test cannot run: ${skipReason}.`);

// Playwright's list shows no reason for a skip, so the title carries it.
test.describe(`the Electron window${skipReason ? ` (skipped: ${skipReason})` : ''}`, () => {
  test.skip(Boolean(skipReason), String(skipReason));

  const running = new Set();
  test.afterEach(async () => {
    for (const app of running) await app.close();
  });

  async function launch(...words: string[]) {
    const env = { ...process.env, MOTTLE_HOME: test.info().outputPath('home') };
    delete env.ELECTRON_RUN_AS_NODE;
    // Without `chromiumSandbox`, Playwright adds --no-sandbox, which no user has.
    const app = await _electron.launch({ executablePath, args: [root, ...words], env, chromiumSandbox: true });
    running.add(app);
    app.on('close', () => running.delete(app));
    return { app, page: await app.firstWindow() };
  }

  test('starts on its own scheme, with the bridge and without Node', async () => {
    const { page } = await launch();
    await expect(page).toHaveTitle(/Mottle$/);
    await expect(page.getByRole('button', { name: 'Try the sample project' })).toBeVisible();
    expect(page.url()).toBe('mottle://studio/');
    const globals = await page.evaluate(() => [typeof window.desktop.pathOf, typeof require, typeof process]);
    expect(globals).toEqual(['function', 'undefined', 'undefined']);
  });

  test('opens a picture, saves it on closing, and opens the project that it is given', async () => {
    const folder = test.info().outputPath('pictures');
    mkdirSync(folder, { recursive: true });
    // A JPEG, so that sharp has to work inside Electron.
    const picture = join(folder, 'brick.jpg');
    await sharp({ create: { width: 96, height: 64, channels: 3, background: '#a53' } }).toFile(picture);

    const { app, page } = await launch();
    await app.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
    }, picture);
    await page.getByRole('button', { name: 'Open a picture…' }).click();
    await expect(page.getByTestId('viewport')).toBeVisible();
    await expect(page.getByRole('listbox', { name: 'Library' })).toContainText('brick');

    const ended = app.waitForEvent('close');
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await ended;
    const manifest = test.info().outputPath('home', 'Projects', 'brick', 'project.mottle');
    expect(JSON.parse(readFileSync(manifest, 'utf8')).inputs).toHaveLength(1);

    const again = await launch(manifest);
    const library = again.page.getByRole('listbox', { name: 'Library' });
    await expect(library).toContainText('brick');
    await again.app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('closeProject').click());
    await expect(again.page.getByRole('button', { name: 'Try the sample project' })).toBeVisible();
  });
});

// Its fuses keep Playwright out, so it is started as a user starts it.
const packaged = process.env.MOTTLE_PACKAGED_APP;

test.describe(`the packaged app${packaged ? '' : ' (skipped: MOTTLE_PACKAGED_APP names none)'}`, () => {
  test.skip(!packaged);

  test('opens its window', async () => {
    const env = { ...process.env, MOTTLE_HOME: test.info().outputPath('home'), [LAUNCHED_VARIABLE]: '1' };
    const child = spawn(packaged, [], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    let printed = '';
    child.stdout.on('data', (text) => (printed += text));
    try {
      await expect.poll(() => printed, { timeout: 60_000 }).toContain(WINDOW_OPEN_LINE);
    } finally {
      child.kill();
    }
  });

  test('is the command line too', async () => {
    const output = test.info().outputPath('carpet.jpg');
    execFileSync(packaged, ['fractal', 'cantor-carpet', '--depth', '3', '-o', output], { timeout: 60_000 });
    expect(await sharp(output).metadata()).toMatchObject({ width: 27, height: 27 });
  });
});
