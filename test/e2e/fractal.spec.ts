import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { countDifferences, paint, pixelAt } from '../support/pictures';
import { test, writePicture, type Studio } from './support/studio';

const rulesOf = (studio: Studio) => studio.page.getByRole('textbox', { name: 'Rules', exact: true });
const parametersOf = async (studio: Studio) => (await studio.steps())[0].parameters;

async function open(studio: Studio, preset: string) {
  await studio.menu('New project');
  await expect(studio.page.getByRole('textbox', { name: 'Folder' })).not.toHaveValue('');
  await studio.page.keyboard.press('Enter');
  await studio.workspace('Pattern');
  await studio.click(preset);
  await expect(studio.page.getByTestId('step-state')).toHaveText('Up to date');
}

async function convert(studio: Studio, kind: string) {
  await studio.click('Convert to');
  await studio.page.getByRole('menuitem', { name: kind }).click();
  await studio.idle();
}

test('a click zooms into a square, and there are ways back out', async ({ studio, page }) => {
  await open(studio, 'Diminishing triangles');
  const whole = await studio.exportPixels();
  const click = async (place, options = {}) => {
    await page.mouse.click(...(await studio.onScreen(place)), options);
    await studio.idle();
  };
  // The quarters on the diagonal are the whole again, and the top right one is empty.
  for (const place of [
    [200, 200],
    [800, 800],
    [200, 200],
  ])
    await click(place);
  expect((await parametersOf(studio)).zoom).toBe('121');
  expect(countDifferences(await studio.exportPixels(), whole)).toBe(0);
  await click([800, 200]);
  const empty = await studio.exportPixels();
  expect(
    countDifferences(
      empty,
      paint(1024, 1024, () => pixelAt(whole, 1000, 10)),
    ),
  ).toBe(0);

  await click([800, 200], { button: 'right' });
  expect((await parametersOf(studio)).zoom).toBe('121');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await studio.idle();
  expect((await parametersOf(studio)).zoom).toBe('1212');
  await page.keyboard.press('Backspace');
  await studio.idle();
  expect((await parametersOf(studio)).zoom).toBe('121');
  await studio.click('Back to zoom step 1');
  expect((await parametersOf(studio)).zoom).toBe('1');
  await studio.click('The whole fractal');
  expect((await parametersOf(studio)).zoom).toBe('');
});

test('a mistake is marked where it is, and the picture follows the text once it is right', async ({ studio, page }) => {
  await open(studio, 'Diminishing triangles');
  const before = await parametersOf(studio);
  await studio.click('Edit');
  await rulesOf(studio).fill('expression\ncolour 1: 1.*|7');
  await studio.idle();
  await expect(page.locator('mark')).toHaveText('7');
  await expect(studio.button(/^Line 2, column 15: "7" is no digit/)).toBeVisible();
  expect(await parametersOf(studio)).toEqual(before);

  await rulesOf(studio).fill('expression\ncolour 1: 1.*');
  await studio.idle();
  await expect(page.locator('mark')).toHaveCount(0);
  const light = [0xfb, 0xf1, 0xdc];
  const dark = [0x35, 0x12, 0x3f];
  const expected = paint(1024, 1024, (x, y) => (x < 512 && y < 512 ? dark : light));
  expect(countDifferences(await studio.exportPixels(), expected)).toBe(0);

  await page.keyboard.press('ControlOrMeta+Z');
  await expect(rulesOf(studio)).toHaveValue(before.text);

  await rulesOf(studio).fill('expression\n(unfinished');
  await studio.click('Edit');
  await studio.click('Edit');
  await expect(rulesOf(studio)).toHaveValue('expression\n(unfinished');
});

test('clicking the cells of a tile changes the picture', async ({ studio, page }) => {
  await open(studio, 'Carpet from tiles');
  const before = await studio.exportPixels();
  await studio.click('Edit');
  const tile = page.getByRole('group', { name: 'Tile 1, of b' });
  await studio.click('Symbol w');
  await tile.getByRole('button', { name: 'Row 1, column 3: b' }).click();
  await studio.click('Symbol b');
  await studio.click('Mirror the symbol');
  await tile.getByRole('button', { name: 'Row 3, column 1: b' }).click();
  await studio.idle();
  expect((await parametersOf(studio)).text).toContain("b ->\n  b b w\n  b w b\n  b' b b\n");

  const after = await studio.exportPixels();
  const hole = pixelAt(before, 486, 486);
  expect(pixelAt(before, 700, 100)).not.toEqual(hole);
  expect(pixelAt(after, 700, 100)).toEqual(hole);
  // In the mirrored ninth, the new gap is at the top left.
  for (const [x, y] of [
    [20, 660],
    [50, 700],
    [300, 660],
  ])
    expect(pixelAt(after, x, y)).toEqual(pixelAt(after, 323 - x, y - 648));
});

test('conversions keep the picture, and the rules are saved and opened', async ({ studio, page }, info) => {
  await open(studio, 'Ulam’s lattice');
  const before = await studio.exportPixels();
  await studio.click('Edit');
  const [download] = await Promise.all([page.waitForEvent('download'), studio.click('Save the rules…')]);
  for (const [kind, heading] of [
    ['A finite automaton', 'automaton'],
    ['Substitution tiles', 'tiles'],
    ['An L-system', 'l-system'],
  ]) {
    await convert(studio, kind);
    await expect(rulesOf(studio)).toHaveValue(new RegExp(`^${heading}\n`));
    expect(countDifferences(await studio.exportPixels(), before)).toBe(0);
  }
  const saved = info.outputPath('ulam.fractal');
  writeFileSync(saved, await readFile(await download.path()));
  await studio.supply([saved], () => studio.button('Open rules…').click());
  await expect(rulesOf(studio)).toHaveValue(/^expression\n/);
  expect(countDifferences(await studio.exportPixels(), before)).toBe(0);
});

test('the rules of a picture are found, and draw it again', async ({ studio, page }) => {
  const drawing = (side) => paint(side, side, (x, y) => (x & y ? [250, 240, 200] : [120, 20, 40]));
  await open(studio, 'Cantor carpet');
  await studio.click('Edit');
  await studio.pick('From a picture');
  await studio.click('Picture to read');
  const file = await writePicture('gasket.png', drawing(64));
  await studio.supply([file], () => page.getByRole('menuitem', { name: 'From a file…' }).click());
  await studio.click('Find its rules');
  await expect(page.getByText('Every cell is right.')).toBeVisible();
  // Two subdivisions finer than the picture that it was given.
  await studio.type('Depth', 8);
  await studio.type('Result width', 256);
  await studio.type('Result height', 256);
  expect(countDifferences(await studio.exportPixels(), drawing(256))).toBe(0);
});

test('each way of editing is accessible', async ({ studio, page }) => {
  await open(studio, 'Pinwheels');
  await studio.click('Edit');
  for (const way of ['Tiles', 'Text', 'From a picture']) {
    await studio.pick(way);
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
});
