import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { readPixels, test, writePicture, type Studio } from './support/studio';

const card = (studio: Studio, id: string) => studio.page.locator(`.vue-flow__node[data-id="${id}"]`);
const dot = (studio: Studio, id: string, port: string) => card(studio, id).locator(`[data-handleid="${port}"]`);
const stepOf = async (studio: Studio) => (await studio.steps()).at(-1);
const nodeOf = async (studio: Studio, id: string) =>
  (await stepOf(studio)).parameters.graph.nodes.find((node) => node.id === id);
const thumbnail = (studio: Studio, id: string) =>
  card(studio, id)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function open(studio: Studio, title: string, { edit = true } = {}) {
  await studio.menu('New project');
  await expect(studio.page.getByRole('textbox', { name: 'Folder' })).not.toHaveValue('');
  await studio.page.keyboard.press('Enter');
  await studio.workspace('Pattern');
  await studio.click(title);
  await expect(studio.page.getByTestId('step-state')).toHaveText('Up to date');
  if (!edit) return;
  await studio.click('Edit');
  await expect(card(studio, 'result')).toBeVisible();
  await studio.idle();
}

async function drag(studio: Studio, from, to) {
  const middle = async (place) => {
    const { x, y, width, height } = await place.boundingBox();
    return [x + width / 2, y + height / 2];
  };
  const [x, y] = await middle(from);
  const [endX, endY] = Array.isArray(to) ? [x + to[0], y + to[1]] : await middle(to);
  await studio.page.mouse.move(x, y);
  await studio.page.mouse.down();
  await studio.page.mouse.move(endX, endY, { steps: 4 });
  await studio.page.mouse.up();
  await studio.idle();
}

async function press(studio: Studio, keys: string) {
  await studio.page.keyboard.press(keys);
  await studio.idle();
}

test('a preset follows its sliders, and a saved graph draws the same anywhere', async ({ studio, page }, info) => {
  await open(studio, 'Oak plank', { edit: false });
  const before = await studio.exportPixels();
  await studio.type('Rings', 20);
  const changed = await studio.exportPixels();
  expect(changed.samples.equals(before.samples)).toBe(false);

  await studio.click('Edit');
  const [download] = await Promise.all([page.waitForEvent('download'), studio.click('Save…')]);
  const saved = info.outputPath('oak.json');
  const drawn = info.outputPath('oak.png');
  await download.saveAs(saved);
  execFileSync(process.execPath, ['dist/cli.js', 'graph', saved, '-o', drawn]);
  expect((await readPixels(readFileSync(drawn))).samples.equals(changed.samples)).toBe(true);

  await studio.click('Reset Rings');
  expect((await studio.exportPixels()).samples.equals(before.samples)).toBe(true);
  await studio.supply([saved], () => studio.button('Load…').click());
  await expect(page.getByRole('textbox', { name: 'Rings' })).toHaveValue('20');
  writeFileSync(saved, '{ "nodes": [,] }');
  await studio.supply([saved], () => studio.button('Load…').click());
  await expect(page.getByText(/Cannot read oak.json. At line 1, column 13/)).toBeVisible();
  expect((await nodeOf(studio, 'rings')).settings.count).toBe(20);
});

test('nodes are added, wired, moved and deleted, with undo', async ({ studio, page }) => {
  await open(studio, 'Clouds');
  const { result } = await stepOf(studio);

  await drag(studio, card(studio, 'clouds-noise').getByText('Noise'), [-20, 50]);
  expect((await stepOf(studio)).parameters.layout[0].y).toBeGreaterThan(20);
  expect((await stepOf(studio)).result).toEqual(result);
  await press(studio, 'ControlOrMeta+Z');
  expect((await stepOf(studio)).parameters.layout).toEqual([]);

  await card(studio, 'clouds').click();
  await studio.click('Add node');
  await page.getByRole('menuitem', { name: 'Threshold' }).click();
  await studio.idle();
  await studio.click('Show all nodes');
  await drag(studio, dot(studio, 'threshold', 'output'), dot(studio, 'result', 'input'));
  expect(new Set((await studio.exportPixels()).samples).size).toBeLessThanOrEqual(6);

  await card(studio, 'threshold').click();
  const shown = await thumbnail(studio, 'threshold');
  await studio.type('Level', 0.6);
  await expect.poll(() => thumbnail(studio, 'threshold')).not.toBe(shown);
  await studio.click('Pin Level to the sliders');
  expect((await stepOf(studio)).parameters.graph.sliders.at(-1)).toMatchObject({ node: 'threshold', usual: 0.6 });

  await drag(studio, dot(studio, 'threshold', 'output'), dot(studio, 'clouds', 'input'));
  await expect(page.getByText(/The loop .* has no delay/)).toBeVisible();
  expect((await nodeOf(studio, 'clouds')).inputs).toEqual({ input: 'clouds-noise' });
  await studio.click('Dismiss');

  await card(studio, 'threshold').click();
  await press(studio, 'Delete');
  await expect(card(studio, 'threshold')).toHaveCount(0);
  expect((await nodeOf(studio, 'result')).inputs).toEqual({});
  await press(studio, 'ControlOrMeta+Z');
  await expect(page.locator('.vue-flow__edge')).toHaveCount(3);
  expect((await nodeOf(studio, 'result')).inputs).toEqual({ input: 'threshold' });

  await studio.click('Tidy the nodes');
  // A level wire has no height, which Playwright takes for being hidden.
  const { x, y, width, height } = await page
    .getByLabel(/Wire from Clouds/)
    .evaluate((wire) => wire.getBoundingClientRect().toJSON());
  await page.mouse.click(x + width / 3, y + height / 2);
  await press(studio, 'Delete');
  expect((await nodeOf(studio, 'threshold')).inputs).toEqual({});
});

test('a graph is edited by keyboard, and a wrong rule is marked and not applied', async ({ studio, page }) => {
  await open(studio, 'Stained glass');
  await card(studio, 'inside').focus();
  await press(studio, 'Enter');
  await press(studio, 'ArrowDown');
  expect((await stepOf(studio)).parameters.layout).not.toEqual([]);
  await studio.type('Rule', 'c and up');
  await expect(page.getByRole('alert').getByText(/At character 7/)).toBeVisible();
  expect((await nodeOf(studio, 'inside')).settings.rule).toContain('count');
  await studio.type('Rule', 'c and n');
  await studio.choose('Input from', 'Noise');
  expect(await nodeOf(studio, 'inside')).toMatchObject({ settings: { rule: 'c and n' }, inputs: { input: 'noise' } });

  await card(studio, 'change').click();
  await studio.type('Row 1, column 3', 2);
  await studio.choose('Kernel size', '5 × 5');
  expect((await nodeOf(studio, 'change')).settings.weights[1]).toEqual([0, 0, -1, 2, 0]);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
});

test('a curve is drawn by its points', async ({ studio, page }) => {
  await open(studio, 'Malachite');
  await card(studio, 'layers').click();
  await page.getByRole('slider', { name: 'Point 1 of the curve' }).press('ArrowUp');
  await studio.idle();
  expect((await nodeOf(studio, 'layers')).settings.heights[0]).toBe(0.11);
});

test('a picture takes the place of the stand-in', async ({ studio, page }) => {
  await open(studio, 'Dissolve', { edit: false });
  const path = await writePicture('grey.png', {
    samples: new Uint8Array(600).fill(90),
    width: 30,
    height: 20,
    channels: 1,
  });
  await studio.click('Add a picture');
  await studio.supply([path], () => page.getByText('From a file…').click());
  await expect.poll(async () => (await stepOf(studio)).result.width).toBe(30);
  expect(new Set((await studio.exportPixels()).samples).size).toBeLessThanOrEqual(3);
});
