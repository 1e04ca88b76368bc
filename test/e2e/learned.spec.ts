import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { simulate, TABLE_II } from '../core/engines/learned/automata';
import { countDifferences, noise } from '../support/pictures';
import { test, writePicture } from './support/studio';

async function learnFrom(studio, picture) {
  await studio.import(await writePicture('pattern.png', picture));
  await studio.workspace('Grow');
  await studio.choose('Engine', 'Learned rule');
}

const chanceOfWhite = (page) => page.getByRole('textbox', { name: 'Chance of #ffffff' });

test('a size is chosen from the grid of scores', async ({ studio, page }) => {
  await learnFrom(studio, simulate(TABLE_II[0], 128));
  await expect(studio.button(/^1x3: .*the best/)).toHaveAttribute('aria-pressed', 'true');
  await expect(studio.button(/^Case \d/)).toHaveCount(8);
  expect((await new AxeBuilder({ page }).include('[data-testid=rule-panel]').analyze()).violations).toEqual([]);

  await studio.click(/^2x3:/);
  await expect(studio.button(/^2x3:/)).toHaveAttribute('aria-pressed', 'true');
  await studio.draw();
  const [{ result }] = await studio.steps();
  expect(result.figures).toContainEqual(expect.objectContaining({ id: 'rows', value: 2 }));

  await studio.click('Use the best');
  await expect(studio.button(/^1x3:/)).toHaveAttribute('aria-pressed', 'true');
});

test('an edited rule draws, is dropped, and is saved and used without its sample', async ({ studio, page }, info) => {
  await learnFrom(studio, simulate(TABLE_II[0], 128));
  await studio.draw();
  const learned = await studio.exportPixels();

  await studio.click('Case 2');
  const before = await chanceOfWhite(page).inputValue();
  await studio.type('Chance of #ffffff', 40);
  await expect(page.getByRole('textbox', { name: 'Chance of #000000' })).toHaveValue('60');
  await expect(page.getByTestId('step-state')).toHaveText('Up to date');
  const edited = await studio.exportPixels();
  expect(countDifferences(edited, learned)).toBeGreaterThan(1000);

  const [download] = await Promise.all([page.waitForEvent('download'), studio.button('Save rule').click()]);
  expect(download.suggestedFilename()).toBe('pattern.rule');
  const file = info.outputPath('pattern.rule');
  await download.saveAs(file);
  expect(readFileSync(file, 'utf8')).toContain(': 60 40 (');

  await studio.click('Learn again');
  await studio.click('Case 2');
  await expect(chanceOfWhite(page)).toHaveValue(before);

  await studio.supply([file], () => studio.button('Load rule').click());
  await expect(chanceOfWhite(page)).toHaveValue('40');
  await studio.click('Remove pattern');
  await expect(page.getByTestId('step-state')).toHaveText('Up to date');
  const [step] = await studio.steps();
  expect(step.inputs).toEqual({});
  expect(countDifferences(await studio.exportPixels(), edited)).toBe(0);

  await page.getByRole('slider', { name: 'Chance of #ffffff' }).press('ArrowRight');
  await expect(chanceOfWhite(page)).toHaveValue('41');
});

test('a thin sample and a damaged rule are explained', async ({ studio, page }, info) => {
  await learnFrom(studio, noise(200, 1));
  await expect(page.getByText('A 200x1 sample is too small')).toBeVisible();

  const file = info.outputPath('bad.rule');
  writeFileSync(file, 'mottle-rule 1\ncolours red\n');
  await studio.supply([file], () => studio.button('Load rule').click());
  await expect(page.getByText('Cannot read bad.rule. Line 2')).toBeVisible();
});
