import { expect } from '@playwright/test';
import { pixelAt } from '../support/pictures';
import { test } from './support/studio';
import { nearestColour, texture } from './support/subjects';

const SPOTS = [60, 150, 240].map((x) => [x, 100, 8]);

test('any heal is hidden or removed while later ones stay, and is restored after closing', async ({ studio, page }) => {
  const healed = async () => {
    await studio.drawn();
    const picture = await studio.exportPixels();
    return SPOTS.map(([x, y]) => nearestColour(pixelAt(picture, x, y)) === 'green');
  };
  await studio.import((await texture('green', { width: 300, height: 200, spots: SPOTS })).path);
  await studio.click('Spot heal');
  for (const [x, y] of SPOTS) await studio.drag([x, y]);
  await page.getByTestId('unfold').click();
  await page.getByRole('listbox').getByRole('option', { name: 'spot 1' }).getByTestId('eye').click();
  await expect(page.getByRole('listbox').getByRole('option', { name: 'Hidden' })).toBeVisible();
  expect(await healed()).toEqual([false, true, true]);
  await studio.click(/^Undo/);

  await page.getByRole('listbox').getByRole('option', { name: 'spot 2' }).click();
  await page.keyboard.press('Delete');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveCount(3);
  await page.keyboard.press('End');
  expect(await healed()).toEqual([true, false, true]);

  await studio.restart((await studio.state()).project.path);
  await page.getByText('Removed (1)').click();
  await studio.click('Restore Spot heal');
  await page.getByRole('listbox').getByRole('option', { name: '3 spots' }).click();
  expect(await healed()).toEqual([true, true, true]);
});
