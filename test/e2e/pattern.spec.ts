import { expect } from '@playwright/test';
import { countDifferences, pixelAt } from '../support/pictures';
import { test } from './support/studio';
import { shareOf, texture } from './support/subjects';

async function openClouds(studio) {
  await studio.workspace('Pattern');
  await studio.page.getByRole('searchbox').fill('clouds');
  await studio.button('Clouds').click();
  await studio.drawn();
  await studio.button('Palettes').click();
  await studio.page.getByRole('menuitem', { name: 'Grey' }).click();
  await studio.idle();
  return studio.exportPixels();
}

async function useAs(studio, ...names: string[]) {
  await studio.button('Use as').click();
  for (const name of names) await studio.page.getByRole('menuitem', { name }).click();
  await studio.idle();
}

/** Whether the pattern is among its lightest or its darkest fifth at a place of a picture with the given side. */
function extremes(pattern, side: number) {
  const sorted = pattern.samples.toSorted();
  const at = (x, y) =>
    pixelAt(pattern, Math.floor((x * pattern.width) / side), Math.floor((y * pattern.height) / side))[0];
  const [low, high] = [0.2, 0.8].map((fraction) => sorted[Math.floor(fraction * sorted.length)]);
  return { isDark: (x, y) => at(x, y) <= low, isLight: (x, y) => at(x, y) >= high };
}

test('a pattern guides a mix', async ({ studio, page }) => {
  const paths = [(await texture('red')).path, (await texture('blue')).path];
  await studio.import(paths[0]);
  await studio.workspace('Mix');
  await studio.import(...paths);
  const { isDark, isLight } = extremes(await openClouds(studio), 256);
  await useAs(studio, 'The guide of “Mix”');
  const mixed = await studio.exportPixels();
  expect(shareOf('red', mixed, isDark)).toBeGreaterThan(90);
  expect(shareOf('blue', mixed, isLight)).toBeGreaterThan(90);
  await expect(page.getByText('Dark parts get red, and light parts blue.')).toBeVisible();
  await expect(page.getByRole('slider', { name: 'Follow guide' })).toBeVisible();
});

test('the lighter part of a pattern is the hole of a heal', async ({ studio }) => {
  const photo = await texture('green');
  await studio.import(photo.path);
  const { isDark, isLight } = extremes(await openClouds(studio), 256);
  await useAs(studio, 'A mask on', 'green');
  await studio.draw();
  const healed = await studio.exportPixels();
  expect(countDifferences(healed, photo, isDark)).toBe(0);
  expect(countDifferences(healed, photo, isLight)).toBeGreaterThan(0.1 * 256 * 256);
});

test('Reset goes back to the preset, and a seed is offered only where it counts', async ({ studio, page }) => {
  await studio.click('Make a pattern');
  await studio.click('Leopard');
  await studio.drawn();
  const [{ parameters }] = await studio.steps();
  await expect(studio.button(/^Reset/)).toHaveCount(0);
  await studio.click('Reverse the colours');
  await studio.choose('Tile', 'No');
  await studio.click('Reset Colours');
  await studio.click('Reset Tile');
  expect((await studio.steps())[0].parameters).toEqual(parameters);
  await expect(studio.button('Another seed')).toBeVisible();

  await studio.click('Gallery');
  await page.getByRole('searchbox').fill('ulam');
  await page.getByRole('main').getByRole('button').first().click();
  await studio.drawn();
  await expect(studio.button(/^(Another seed|Variations)$/)).toHaveCount(0);
});
