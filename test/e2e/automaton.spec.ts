import { expect } from '@playwright/test';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { test, type Studio } from './support/studio';

async function open(studio: Studio, title: string) {
  await studio.menu('New project');
  await expect(studio.page.getByRole('textbox', { name: 'Folder' })).not.toHaveValue('');
  await studio.page.keyboard.press('Enter');
  await studio.workspace('Pattern');
  await studio.button(title).click();
  await drawn(studio);
}

async function drawn(studio: Studio) {
  await studio.idle();
  await expect(studio.page.getByTestId('step-state')).toHaveText('Up to date');
  await studio.idle();
}

async function downloaded(studio: Studio, action: () => Promise<unknown>) {
  const [download] = await Promise.all([studio.page.waitForEvent('download'), action()]);
  return readFileSync(await download.path());
}

async function fromMenu(studio: Studio, name: string) {
  await studio.button('Cells').click();
  await studio.page.getByRole('menuitem', { name }).click();
}

const savedCells = async (studio: Studio) => String(await downloaded(studio, () => fromMenu(studio, 'Save these')));
const parameters = async (studio: Studio) => (await studio.steps())[0].parameters;

test('playing leaves the project alone, and pausing keeps what showed as one edit', async ({ studio, page }) => {
  await open(studio, 'Game of Life');
  const [before] = await studio.steps();
  const shownStep = async () => Number(await page.getByTestId('live-cells').getAttribute('data-step'));
  await studio.button('Play').click();
  await expect.poll(shownStep).toBeGreaterThan(before.parameters.steps + 20);
  expect(await studio.steps()).toEqual([before]);

  await studio.button('Pause').click();
  await expect(page.getByTestId('live-cells')).toBeHidden();
  const [after] = await studio.steps();
  expect(after.parameters.steps).toBeGreaterThan(before.parameters.steps + 20);
  expect(after.result.file).not.toBe(before.result.file);
  await page.keyboard.press('ControlOrMeta+Z');
  await expect.poll(() => studio.steps()).toEqual([before]);
});

test('painted cells live on, under the rule that is switched', async ({ studio, page }) => {
  await open(studio, 'Hedge maze');
  await studio.click('Edit');
  await fromMenu(studio, 'empty grid');
  await expect(page.getByText('No cell is alive')).toBeVisible();
  await studio.click('Lives with 1');
  await expect(
    page.getByRole('textbox', { name: 'Rule' }).or(page.getByRole('combobox', { name: 'Rule' })),
  ).toHaveValue('B3/S2345');

  const { size, cellSize } = await parameters(studio);
  const middleOf = (x, y) => [x, y].map((cell) => (cell + (size.width >> 1) + 0.5) * cellSize) as [number, number];
  await studio.drag(middleOf(-1, 0), middleOf(1, 0));
  expect(await savedCells(studio)).toBe(
    `#CXRLE Pos=-1,0\nx = 3, y = 1, rule = B3/S2345:T${size.width},${size.height}\n3o!\n`,
  );
  await studio.click('One step on');
  await expect.poll(async () => (await parameters(studio)).steps).toBe(1);
  await drawn(studio);
  const { samples, width, channels } = await studio.exportPixels();
  const isLive = ([x, y]) => samples[channels * (Math.floor(y) * width + Math.floor(x))] !== samples[0];
  expect([middleOf(0, -1), middleOf(0, 0), middleOf(0, 1), middleOf(-1, 0)].map(isLive)).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test('a mistake in a rule is marked, and changes nothing', async ({ studio, page }) => {
  await open(studio, "Ulam's crystal");
  await studio.click('Edit');
  const rule = page.getByRole('combobox', { name: 'Rule' });
  await rule.fill('B37/S2V');
  await rule.press('Enter');
  await expect(page.getByRole('alert')).toContainText('character 3');
  await expect(page.getByRole('alert').locator('mark')).toHaveText('7');
  expect((await parameters(studio)).rule).toBe('Ulam');
  await rule.fill('Snowflake');
  await rule.press('Enter');
  await expect.poll(() => parameters(studio)).toMatchObject({ rule: 'Snowflake', shape: 'hexagons' });
});

test('a pattern is loaded, run, saved and exported as an animation', async ({ studio, page }, info) => {
  mkdirSync(info.outputPath(), { recursive: true });
  writeFileSync(info.outputPath('glider.rle'), 'x = 3, y = 3, rule = B3/S23\nbo$2bo$3o!');
  await open(studio, 'Snowflake');
  await studio.supply([info.outputPath('glider.rle')], () => fromMenu(studio, 'Load a pattern'));
  await expect.poll(async () => (await parameters(studio)).steps).toBe(0);
  await studio.type('Steps', 8);
  expect(await savedCells(studio)).toBe('#CXRLE Pos=1,1 Gen=8\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n');

  await page.getByText('Animation', { exact: true }).click();
  await studio.pick('GIF');
  const animation = await downloaded(studio, () => studio.button('Export the animation').click());
  expect(await sharp(animation).metadata()).toMatchObject({ format: 'gif', pages: 9 });
});

test('a stroke across the seam of the offset view paints the cells on both sides', async ({ studio, page }) => {
  await open(studio, 'Hedge maze');
  await studio.click('Edit');
  await fromMenu(studio, 'empty grid');
  await page.getByRole('radio', { name: /^Offset/ }).check();
  await drawn(studio);
  const { size, cellSize } = await parameters(studio);
  const middleOf = (x, y) => [(x + 0.5) * cellSize, (y + 0.5) * cellSize] as [number, number];
  const [seam, row] = [size.width >> 1, 5];
  await studio.drag(middleOf(seam - 3, row), middleOf(seam + 1, row));
  await drawn(studio);
  const { samples, width, channels } = await studio.exportPixels();
  const isLive = ([x, y]) => samples[channels * (Math.floor(y) * width + Math.floor(x))] !== samples[0];
  const columns = Array.from({ length: size.width }, (_, x) => x);
  const painted = columns.filter((x) => isLive(middleOf(x, row + (size.height >> 1))));
  expect(painted).toEqual([0, 1, ...columns.slice(-3)]);
});
