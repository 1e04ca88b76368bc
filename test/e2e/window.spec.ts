import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pixelAt } from '../support/pictures';
import { CLI } from './support/host';
import { readPixels, test, writePicture } from './support/studio';
import { nearestColour, texture } from './support/subjects';

/** Sends files to the page as a drop or a paste would. */
async function sendFile(studio, kind: 'drop' | 'paste', name: string, bytes: Buffer) {
  const arrived = studio.page.waitForResponse(/api\/import/);
  await studio.page.evaluate(
    ([type, fileName, numbers]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(numbers)], fileName));
      dispatchEvent(
        type === 'drop'
          ? new DragEvent(type, { dataTransfer: data })
          : new ClipboardEvent(type, { clipboardData: data }),
      );
    },
    [kind, name, [...bytes]],
  );
  await arrived;
  await studio.idle();
}

const names = (page) =>
  page
    .getByRole('listbox')
    .getByRole('option')
    .evaluateAll((rows) => rows.map((row) => row.dataset.tip));

test('pictures are dropped and pasted, a bad one is named, and names stay text', async ({ studio, page }) => {
  const bytes = readFileSync((await texture('red', { width: 64, height: 64 })).path);
  await sendFile(studio, 'drop', '<img src=x onerror=alert(1)>.png', bytes);
  await sendFile(studio, 'paste', 'pasted.png', bytes);
  await sendFile(studio, 'drop', 'half.png', bytes.subarray(0, bytes.length >> 1));
  await expect(page.getByRole('alert')).toContainText('half.png');
  await expect(studio.item('<img src=x onerror=alert(1)>')).toBeVisible();
  await expect(page.getByRole('listbox').getByRole('option')).toHaveCount(2);
});

test('the library renames, duplicates, reorders and removes, by keyboard too', async ({ studio, page }) => {
  await studio.import((await texture('red')).path, (await texture('blue')).path);
  await studio.drag([100, 100]);
  await studio.item('Heal').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Duplicate' }).click();
  await studio.item('Heal 2').click();
  await page.keyboard.press('F2');
  await page.keyboard.type('Second try');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Alt+ArrowUp');
  await studio.idle();
  expect(await names(page)).toEqual(['red', 'Second try', 'Heal', 'blue']);

  await page.keyboard.press('Home');
  await page.keyboard.press('Delete');
  await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
  await studio.idle();
  expect(await names(page)).toEqual(['blue']);
  await studio.click(/^Undo/);
  expect(await names(page)).toEqual(['red', 'Second try', 'Heal', 'blue']);
  await studio.click(/^Redo/);
  expect(await names(page)).toEqual(['blue']);
});

test('New and Save As make folders, which the recent list offers', async ({ studio, page }) => {
  for (const [command, name] of [
    ['New project', 'First'],
    ['Save as', 'Второй'],
  ]) {
    await studio.menu(command);
    await page.getByRole('textbox', { name: 'Name' }).fill(name);
    await expect(page.getByRole('textbox', { name: 'Folder' })).not.toHaveValue('');
    await page.keyboard.press('Enter');
    await expect(page).toHaveTitle(`${name} – Mottle`);
    if (name === 'First') await studio.import((await texture('red')).path);
    expect(existsSync(join(studio.home, 'Projects', name, 'project.mottle'))).toBe(true);
  }
  await studio.restart();
  await page.getByRole('button', { name: /^First/ }).click();
  await expect(studio.item('red')).toBeVisible();
});

test('export settings, the theme and presets outlast a restart, and a control resets', async ({ studio, page }) => {
  await studio.import((await texture('red')).path);
  await studio.export(async () => {
    await studio.choose('Format', 'JPEG');
    await studio.type('Longer side', 100);
  });
  await studio.menu('Theme');
  await page.getByRole('menuitemradio', { name: 'Light' }).click();
  await studio.choose('Quality', 'Best');
  await studio.button('Presets').click();
  await page.getByRole('menuitem', { name: 'Save as a preset' }).click();
  await page.keyboard.type('Careful');
  await page.keyboard.press('Enter');
  await studio.click('Reset Quality');
  await expect(page.getByRole('radio', { name: 'Good' })).toBeChecked();
  await expect.poll(async () => (await studio.state()).settings.presets).toHaveLength(1);

  await studio.restart((await studio.state()).project.path);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await studio.button('Presets').click();
  await page.getByRole('menuitem', { name: 'Careful' }).click();
  await expect(page.getByRole('radio', { name: 'Best' })).toBeChecked();
  await studio.item('red').click();
  expect((await studio.export()).name).toBe('red.jpg');
  expect((await studio.exportPixels()).width).toBe(100);
  await studio.import(
    await writePicture('other.png', { width: 7, height: 5, channels: 1, samples: new Uint8Array(35) }),
  );
  expect((await studio.exportPixels()).width).toBe(7);
});

test('a crash loses nothing that showed as saved, and a damaged manifest offers the last good save', async ({
  studio,
  page,
}) => {
  await studio.import((await texture('red')).path);
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  await studio.drag([100, 100]);
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  const { path } = (await studio.state()).project;
  await studio.host.kill();
  await expect(page.getByRole('alert')).toContainText('Mottle has stopped');
  await studio.start(path);
  await expect(studio.item('Heal')).toBeVisible();

  await studio.host.stop();
  writeFileSync(join(path, 'project.mottle'), '{ "formatVersion": 1, "inp');
  await studio.start(path);
  await studio.click('Open the last good save');
  await expect(studio.item('red')).toBeVisible();
});

test('a missing input is relinked, and edits from the command line show up', async ({ studio, page }) => {
  const { path: original } = await texture('red');
  await studio.import(original);
  const { path, document } = (await studio.state()).project;
  await studio.host.stop();
  rmSync(join(path, document.inputs[0].file));
  await studio.start(path);
  await expect(page.getByRole('alert')).toContainText('“red” has lost a file');
  await studio.supply([original], () => studio.button('Relink…').click());
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(nearestColour(await studio.shownAt([100, 100]))).toBe('red');

  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  execFileSync(process.execPath, [CLI, 'grow', original, '--size', '64x64', '--project', path]);
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(page.getByRole('option', { name: '64 × 64' })).toBeVisible();
});

test('a failed save is plain to see, and the work can be saved elsewhere', async ({ studio, page }) => {
  await studio.import((await texture('red')).path);
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  // A file where the folder of masks should be stops the save, even for root.
  const masks = join((await studio.state()).project.path, 'masks');
  rmSync(masks, { recursive: true, force: true });
  writeFileSync(masks, '');
  await studio.drag([100, 100]);
  await expect(page.getByRole('alert')).toContainText('Not saved');
  await studio.button('Save elsewhere…').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await studio.restart(join(studio.home, 'Projects', 'red copy'));
  await studio.draw();
});

test('what a project lost with its folder is named after it is saved elsewhere', async ({ studio, page }) => {
  const originals = [];
  for (const colour of ['green', 'blue', 'red']) originals.push((await texture(colour)).path);
  for (const original of originals) await studio.import(original);
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  const { path } = (await studio.state()).project;
  // The others' thumbnails would bring them into memory.
  await page.route(/inputs.{1,3}(green|blue)/, (route) => route.abort());
  await studio.restart(path);
  expect(nearestColour(await studio.shownAt([100, 100]))).toBe('red');
  rmSync(path, { recursive: true });
  await studio.drag([100, 100]);
  await expect(page.getByRole('alert')).toContainText('was moved or deleted');
  await studio.button('Save elsewhere…').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('alert')).toContainText(/“green” has lost a file.*2 files are missing in all/);
  await page.unrouteAll();
  for (const original of originals.slice(0, 2)) await studio.import(original);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

async function answerWith(page, path: string) {
  const folder = page.getByRole('textbox', { name: 'Folder' });
  await expect(folder).not.toHaveValue('');
  await folder.fill(path);
  await folder.press('Enter');
}

test('a project that is moved, open or closed, is found and opens where it was left', async ({ studio, page }) => {
  await studio.import((await texture('red')).path, (await texture('blue')).path);
  await studio.drag([100, 100]);
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  const [second, third] = ['Second', 'Third'].map((name) => join(studio.home, name));
  renameSync((await studio.state()).project.path, second);
  await studio.type('Seed', 7);
  await studio.click('Find it…');
  await answerWith(page, second);
  await expect(page).toHaveTitle('Second – Mottle');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await studio.item('blue').click();
  await studio.workspace('Grow');
  await expect.poll(async () => (await studio.state()).settings.viewed[0].workspace).toBe('grow');
  await studio.host.stop();
  renameSync(second, third);
  await studio.start();
  await studio.click(/^Second.*Moved or deleted/);
  await answerWith(page, third);
  await expect(page.getByRole('option', { selected: true }).first()).toContainText('blue');
  await expect(page.getByRole('navigation').getByRole('button', { pressed: true })).toHaveText('Grow');
  expect((await studio.steps())[0].seed).toBe(7);
  await expect.poll(async () => (await studio.state()).settings.recent).toEqual([third]);
});

test('an error is taken away when a project opens', async ({ studio, page }) => {
  const empty = join(studio.home, 'Empty');
  mkdirSync(empty, { recursive: true });
  await studio.restart(empty);
  await expect(page.getByRole('alert')).toContainText('There is no project');
  await studio.click('Make a pattern');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the picture goes to the clipboard as it is', async ({ studio, page }) => {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const photo = await texture('red', { width: 64, height: 48 });
  await studio.import(photo.path);
  await page.keyboard.press('ControlOrMeta+C');
  await expect(page.getByRole('status')).toContainText('Copied');
  const bytes = await page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return [...new Uint8Array(await (await item.getType('image/png')).arrayBuffer())];
  });
  expect(pixelAt(await readPixels(Uint8Array.from(bytes)), 30, 20).slice(0, 3)).toEqual(pixelAt(photo, 30, 20));
});

test('Cancel stops a long job, and the next one runs', async ({ studio, page }) => {
  await studio.import((await texture('red')).path);
  await studio.workspace('Grow');
  await studio.type('Result width', 8192);
  await studio.type('Result height', 8192);
  await page.getByTestId('draw').click();
  await studio.click('Cancel');
  expect((await studio.steps())[0].result).toBeUndefined();
  await studio.type('Result width', 300);
  await studio.type('Result height', 200);
  await studio.draw();
  expect((await studio.exportPixels()).width).toBe(300);
});

for (const theme of ['Dark', 'Light']) {
  test(`axe finds nothing serious in the ${theme.toLowerCase()} theme`, async ({ studio, page }) => {
    const check = async (place: string) => {
      await studio.idle();
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
          place,
        )
        .toEqual([]);
    };
    await studio.menu('Theme');
    await page.getByRole('menuitemradio', { name: theme }).click();
    await check('welcome');
    await studio.import((await texture('red')).path, (await texture('blue')).path);
    await check('heal');
    await studio.workspace('Grow');
    await check('grow');
    await studio.workspace('Pattern');
    await check('gallery');
    await studio.workspace('Mix');
    await page.getByRole('group', { name: 'Textures' }).getByText('blue').click();
    await check('textures');
    await studio.draw();
    await page.getByText('Advanced').click();
    await check('mix');
    await studio.button('Export').click();
    await check('export');
  });
}
