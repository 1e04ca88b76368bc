import { expect } from '@playwright/test';
import { countDifferences, noise, paint, pixelAt } from '../support/pictures';
import { test, writePicture } from './support/studio';

const grain = noise(300, 200);
const grainAt = (x, y) => pixelAt(grain, x, y)[0] >> 3;
const inDisc = (cx, cy, radius) => (x, y) => Math.hypot(x - cx, y - cy) < radius;

async function open(studio, colourAt) {
  const photo = paint(300, 200, colourAt);
  await studio.import(await writePicture('photo.png', photo));
  return photo;
}

/** Grey grain, with a red mark at (220, 60) to copy. */
const marked = (x, y) => [inDisc(220, 60, 6)(x, y) ? 250 : 100 + grainAt(x, y), 100, 100];
const isRed = ([red, green]) => red - green > 90;

test('the clone stamp and the healing brush copy from their source, aligned or not', async ({ studio, page }) => {
  const photo = await open(studio, marked);
  await studio.pick('Clone stamp');
  await studio.drag([220, 60]);
  await page.mouse.move(...(await studio.onScreen([60, 60])));
  await studio.idle();
  expect(isRed(await studio.shownAt([60, 60]))).toBe(true);
  await studio.drag([60, 60]);
  await studio.drag([60, 150]);
  await page.getByRole('checkbox', { name: 'Aligned' }).uncheck();
  await studio.pick('Healing brush');
  await studio.drag([140, 150]);
  const cloned = await studio.exportPixels();
  expect([pixelAt(cloned, 60, 60), pixelAt(cloned, 60, 150)]).toEqual([
    pixelAt(photo, 220, 60),
    pixelAt(photo, 220, 150),
  ]);
  expect(isRed(pixelAt(cloned, 140, 150))).toBe(true);
  await expect(page.getByRole('listbox')).toContainText('3 strokes');

  await studio.click('Adjust this stroke');
  await studio.type('Opacity', 0.1);
  await studio.drawn();
  expect(isRed(pixelAt(await studio.exportPixels(), 140, 150))).toBe(false);
  for (let i = 0; i < 4; i++) await studio.click(/^Undo/);
  expect(await studio.steps()).toEqual([]);
});

test('a hole is dragged to its source with a preview, and then turned by keyboard', async ({ studio, page }) => {
  await open(studio, marked);
  await studio.drag([80, 100]);
  await page.keyboard.press('p');
  await studio.idle();
  await page.mouse.move(...(await studio.onScreen([80, 100])));
  await page.mouse.down();
  await page.mouse.move(...(await studio.onScreen([212, 60])), { steps: 2 });
  await studio.idle();
  expect(isRed(await studio.shownAt([88, 100]))).toBe(true);
  await page.mouse.up();
  await studio.drawn();
  expect(isRed(pixelAt(await studio.exportPixels(), 88, 100))).toBe(true);

  // The preview and the engine agree on which way it turns.
  await studio.type('Turn the copy', 90);
  await studio.drawn();
  expect(isRed(pixelAt(await studio.exportPixels(), 80, 108))).toBe(true);
  await studio.button('Place to copy from').focus();
  await page.keyboard.down('ArrowRight');
  await studio.idle();
  expect(isRed(await studio.shownAt([80, 110]))).toBe(true);
  await page.keyboard.up('ArrowRight');
  await studio.drawn();
  await studio.click(/^Undo/);
  expect((await studio.steps())[0].parameters).toMatchObject({ from: { x: 132, y: -40 }, fromRotation: 90 });
});

test('a click on a bad part of a fill heals that part alone, from elsewhere', async ({ studio, page }) => {
  await open(studio, marked);
  await studio.drag([60, 100], [120, 100]);
  await page.keyboard.press('p');
  await studio.idle();
  await studio.drag([60, 100], [220, 60]);
  await studio.drawn();
  const bad = await studio.exportPixels();
  expect(isRed(pixelAt(bad, 60, 100))).toBe(true);
  await studio.click('Not this');
  await studio.type('Brush size', 16);
  await studio.drag([60, 100]);
  await studio.drawn();
  const better = await studio.exportPixels();
  expect(isRed(pixelAt(better, 60, 100))).toBe(false);
  expect(countDifferences(better, bad, (x) => x > 100)).toBe(0);
  expect(await studio.shownAt([220, 60])).not.toEqual(pixelAt(better, 220, 60));
});

test('what is painted as Not this is never copied', async ({ studio }) => {
  await open(studio, (x, y) => (x < 150 ? [grainAt(x, y), 200, 0] : [200, grainAt(x, y), 0]));
  await studio.drag([150, 100]);
  await studio.click('Not this');
  await studio.pick('Rectangle');
  await studio.drag([150, -5], [305, 205]);
  await studio.draw();
  expect(pixelAt(await studio.exportPixels(), 153, 100)[0]).toBeLessThan(120);
});

test('a fill follows a line that is drawn and bent, and takes four corners', async ({ studio, page }) => {
  await open(studio, (x, y) => (Math.abs(y - 90) < 4 ? 40 : 170) + grainAt(x, y));
  await studio.type('Brush size', 110);
  await studio.drag([150, 100]);
  await studio.draw();
  await studio.click('Lines');
  await expect(studio.button('Line 1, point 1')).toBeVisible();
  await studio.click('Perspective');
  await studio.button('Top left corner').press('Shift+ArrowRight');
  await studio.drawn();
  expect((await studio.steps())[0].parameters.plane).toHaveLength(4);
  expect(pixelAt(await studio.exportPixels(), 150, 90)[0]).toBeLessThan(100);
  await studio.click('Clear “Perspective”');

  await studio.click('Lines');
  await studio.drag([4, 20], [296, 20]);
  await studio.drag([4, 20], [4, 90]);
  await studio.drag([296, 20], [296, 90]);
  await studio.drag([150, 90], [150, 125]);
  await studio.drag([77, 107.5], [95, 90]);
  await studio.drag([223, 107.5], [205, 90]);
  await studio.drawn();
  await page.keyboard.press('k');
  const bent = await studio.exportPixels();
  expect([
    pixelAt(bent, 128, 111)[0] < 100,
    pixelAt(bent, 172, 111)[0] < 100,
    pixelAt(bent, 150, 105)[0] < 100,
    pixelAt(bent, 150, 90)[0] < 100,
  ]).toEqual([true, true, false, false]);
});

test('Patch is a loop and a drag, repeats a short drag, snaps, and is ready for the next loop', async ({
  studio,
  page,
}) => {
  const tiles = (x, y) => (x % 20 < 3 || y % 20 < 3 ? 40 : 190);
  const stains = [inDisc(150, 60, 18), inDisc(150, 150, 18)];
  await open(studio, (x, y) => (stains.some((inStain) => inStain(x, y)) ? [250, 0, 0] : Array(3).fill(tiles(x, y))));
  const loop = (y) => studio.drag([105, y - 35], [195, y - 35], [195, y + 35], [105, y + 35]);
  await studio.pick('Patch');
  await loop(60);
  await page.getByTestId('draw').click();
  await expect(page.getByRole('status')).toContainText('First drag the loop');
  await page.mouse.move(...(await studio.onScreen([150, 60])));
  await page.mouse.down();
  await page.mouse.move(...(await studio.onScreen([113, 63])), { steps: 2 });
  await studio.idle();
  // Its source is the stain, which stands for what is copied there.
  expect(isRed(await studio.shownAt([187, 57]))).toBe(false);
  await page.mouse.up();
  await studio.drawn();
  await loop(150);
  await studio.drag([150, 150], [194, 148]);
  await studio.drawn();
  const clean = paint(300, 200, (x, y) => Array(3).fill(tiles(x, y)));
  expect(countDifferences(await studio.exportPixels(), clean)).toBe(0);

  await page.getByLabel('Snap into line', { exact: true }).uncheck();
  await studio.drawn();
  expect(countDifferences(await studio.exportPixels(), clean)).toBeGreaterThan(100);
  for (let i = 0; i < 3; i++) await studio.click(/^Undo/);
  expect(await studio.steps()).toMatchObject([{ operation: 'clone.patch', name: 'Patch' }]);
});
