import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countDifferences, inBox, maskWhere, pixelAt } from '../support/pictures';
import { readPixels, test, writePicture } from './support/studio';
import { nearestColour, shareOf, texture } from './support/subjects';

const SPOTS = [
  [80, 80, 8],
  [220, 140, 8],
];

async function openLawn(studio) {
  const photo = await texture('green', { width: 300, height: 200, spots: SPOTS, name: 'lawn.png' });
  await studio.import(photo.path);
  return photo;
}

/** The last step's mask, from the project's folder. */
async function storedMask(studio) {
  await expect(studio.page.getByTestId('save-state')).toHaveText('Saved');
  const file = (await studio.steps()).at(-1).masks.mask;
  const mask = await readPixels(readFileSync(join((await studio.state()).project.path, file)));
  const area = mask.samples.filter(Boolean).length / mask.channels;
  return { area, has: (x, y) => pixelAt(mask, x, y)[0] > 0 };
}

test('each tool marks what it should, and undo takes it back', async ({ studio, page }) => {
  await openLawn(studio);
  await studio.pick('Rectangle');
  await studio.drag([20, 20], [120, 70]);
  expect((await storedMask(studio)).area).toBe(5000);
  expect((await studio.shownAt([60, 40]))[0]).toBeGreaterThan(120);

  await page.keyboard.press('l');
  await studio.drag([150, 100], [250, 100], [150, 180]);
  expect(Math.abs((await storedMask(studio)).area - 9000)).toBeLessThan(60);

  await page.keyboard.press('e');
  await page.keyboard.press('[');
  await expect(page.getByRole('textbox', { name: 'Brush size' })).toHaveValue('33');
  await studio.drag([70, 45]);
  const erased = await storedMask(studio);
  expect([erased.has(70, 45), erased.has(85, 45), erased.has(89, 45)]).toEqual([false, false, true]);
  expect((await studio.shownAt([70, 45]))[0]).toBeLessThan(80);

  for (let i = 0; i < 2; i++) await page.keyboard.press('ControlOrMeta+Z');
  await studio.idle();
  expect((await storedMask(studio)).area).toBe(5000);
  const masks = page.getByRole('group', { name: 'Mask' });
  await masks.getByRole('button', { name: 'Shrink' }).click();
  await studio.idle();
  expect((await storedMask(studio)).area).toBe(96 * 46);
  await studio.click('Invert');
  expect((await storedMask(studio)).area).toBe(300 * 200 - 96 * 46);
});

test('a pen paints finer the lighter it presses', async ({ studio, page }) => {
  await openLawn(studio);
  const session = await page.context().newCDPSession(page);
  for (const [place, force] of [
    [[60, 100], 0.2],
    [[200, 100], 1],
  ] as const) {
    const [x, y] = await studio.onScreen([...place]);
    for (const type of ['mousePressed', 'mouseReleased'] as const) {
      await session.send('Input.dispatchMouseEvent', {
        type,
        x,
        y,
        force,
        button: 'left',
        clickCount: 1,
        pointerType: 'pen',
      });
    }
  }
  await studio.idle();
  const { has } = await storedMask(studio);
  expect([has(64, 100), has(72, 100), has(217, 100)]).toEqual([true, false, true]);
});

test('half a mask survives a restart, and can be finished', async ({ studio }) => {
  await openLawn(studio);
  await studio.drag([80, 80]);
  await studio.restart((await studio.state()).project.path);
  await studio.idle();
  await studio.drag([220, 140]);
  await studio.draw();
  expect(await studio.steps()).toHaveLength(1);
  expect(shareOf('green', await studio.exportPixels())).toBe(100);
});

test('the spot brush heals each stroke as one undo step', async ({ studio, page }) => {
  await openLawn(studio);
  await studio.click('Spot heal');
  await studio.drag([80, 80]);
  await studio.drag([220, 140]);
  await expect(page.getByRole('listbox')).toContainText('2 spots');
  expect(shareOf('green', await studio.exportPixels())).toBe(100);
  await studio.click(/^Undo/);
  const half = await studio.exportPixels();
  expect(SPOTS.map(([x, y]) => nearestColour(pixelAt(half, x, y)))).toEqual(['green', 'magenta']);
});

test('strokes that are waiting stay with their picture, and export as one fill', async ({ studio, page }) => {
  await studio.import((await texture('blue')).path);
  await openLawn(studio);
  await studio.click('Spot heal');
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/api/draw', (route) => held.then(() => route.continue()));
  for (const [x, y] of SPOTS) await page.mouse.click(...(await studio.onScreen([x, y])));
  await studio.item('blue').click();
  release();
  await studio.idle();
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toContainText('blue');
  await page.getByRole('listbox').getByRole('option', { name: '2 spots' }).click();
  expect(shareOf('green', await studio.exportPixels())).toBe(100);
  const fill = await studio.exportPixels(() => studio.choose('Content', 'The fill alone, on transparency'));
  expect([...SPOTS, [150, 20]].map(([x, y]) => pixelAt(fill, x, y)[3])).toEqual([255, 255, 0]);
});

test('compare, pick a variation, see the sources, and heal again with the other engine', async ({ studio, page }) => {
  await openLawn(studio);
  await studio.drag([80, 80]);
  await studio.draw();
  const first = await studio.exportPixels();
  await studio.pick('Compare');
  // The divider starts across the hole.
  expect(nearestColour(await studio.shownAt([76, 80]))).toBe('magenta');
  expect(nearestColour(await studio.shownAt([84, 80]))).toBe('green');
  await studio.pick('Sources');
  await page.mouse.move(...(await studio.onScreen([80, 80])));
  await expect(page.getByTestId('viewport').locator('line').first()).toBeAttached();
  await studio.pick('Result');
  expect(nearestColour(await studio.shownAt([80, 80]))).toBe('green');

  await studio.click('Variations');
  await studio.click('Seed 3');
  expect((await studio.steps())[0].seed).toBe(3);
  expect(countDifferences(await studio.exportPixels(), first)).toBeGreaterThan(100);

  await studio.drag([220, 140]);
  await studio.choose('Engine', 'Organic');
  await studio.draw();
  await expect(page.getByTestId('figure-clusterProbability')).toContainText('filled');
  expect((await studio.steps()).map(({ operation }) => operation)).toEqual(['heal.patch', 'heal.voter']);
  expect(shareOf('green', await studio.exportPixels())).toBe(100);
});

test('a loaded mask is filled from another picture, and the fill exports alone', async ({ studio, page }) => {
  await openLawn(studio);
  const hole = inBox(100, 60, 60, 40);
  const half = await writePicture('half.png', maskWhere(150, 100, inBox(50, 30, 30, 20)));
  await studio.supply([half], () => studio.button('Load…').click());
  await expect(page.getByRole('status')).toContainText('150x100');
  await studio.button('Another picture').click();
  await studio.supply([(await texture('blue')).path], () =>
    page.getByRole('menuitem', { name: 'From a file' }).click(),
  );
  await studio.draw();
  const fill = await studio.exportPixels(() => studio.choose('Content', 'The fill alone, on transparency'));
  expect([pixelAt(fill, 130, 80)[3], pixelAt(fill, 10, 10)[3]]).toEqual([255, 0]);
  expect(shareOf('blue', fill, hole)).toBeGreaterThan(50);
});

test('the canvas extends, and copies only from the painted area', async ({ studio }) => {
  const photo = await openLawn(studio);
  await studio.click('Paint an area');
  await studio.pick('Rectangle');
  await studio.drag([110, 0], [190, 200]);
  await studio.type('Left', 40);
  await studio.draw();
  const wide = await studio.exportPixels();
  expect([wide.width, wide.height]).toEqual([340, 200]);
  expect(shareOf('green', wide, (x) => x < 40)).toBe(100);
  expect(pixelAt(wide, 45, 7)).toEqual(pixelAt(photo, 5, 7));
});

test('healing nothing says what to do', async ({ studio, page }) => {
  await openLawn(studio);
  await page.getByTestId('draw').click();
  await expect(page.getByRole('status')).toContainText('nothing to heal');
  expect(await studio.steps()).toEqual([]);

  // The pointer is still on the button.
  const view = () => page.getByTestId('viewport').getAttribute('data-view');
  const before = await view();
  await page.keyboard.down('Space');
  await studio.drag([80, 80], [120, 90]);
  await page.keyboard.up('Space');
  expect([await studio.steps(), (await view()) === before]).toEqual([[], false]);
});

test('a stroke in the offset view covers the seam, and a loop fills itself', async ({ studio, page }) => {
  await openLawn(studio);
  await studio.type('Brush size', 10);
  await studio.drag([40, 40], [120, 40], [120, 120], [40, 120], [40, 44]);
  await page.getByRole('radio', { name: /^Offset/ }).check();
  await studio.idle();
  await studio.drag([130, 60], [170, 60]);
  const { has } = await storedMask(studio);
  expect([has(80, 80), has(290, 160), has(10, 160), has(150, 160)]).toEqual([true, true, true, false]);
  expect((await studio.steps())[0].parameters.border).toBe('wrap');
});

test('a sample area stays with its step, and Compare also goes back to the original', async ({ studio, page }) => {
  await openLawn(studio);
  await studio.drag([80, 80]);
  await studio.click('Paint an area');
  await studio.drag([150, 30], [250, 30]);
  await studio.draw();
  await expect(page.getByTestId('in-use-sampleMask')).toBeVisible();
  await studio.click('Spot heal');
  await studio.drag([220, 140]);
  expect((await studio.steps()).map(({ masks }) => 'sampleMask' in masks)).toEqual([true, false]);
  await studio.pick('Compare');
  expect(nearestColour(await studio.shownAt([80, 80]))).toBe('green');
  await studio.pick('The original');
  expect(nearestColour(await studio.shownAt([80, 80]))).toBe('magenta');
});

test('a slider on Auto shows the value in use, and moves on from there', async ({ studio, page }) => {
  await openLawn(studio);
  await studio.drag([80, 80]);
  await studio.choose('Engine', 'Organic');
  await studio.draw();
  const [{ result }] = await studio.steps();
  const used = result.figures.find(({ id }) => id === 'radius').value;
  const slider = page.getByRole('slider', { name: 'Scatter' });
  const shown = await page.getByRole('textbox', { name: 'Scatter' }).getAttribute('placeholder');
  expect(Math.abs(shown / used - 1)).toBeLessThan(0.05);
  await expect(slider).toHaveAttribute('aria-valuetext', `Auto, ${shown}`);
  // It is logarithmic, from 1 to 64.
  const position = (await slider.inputValue()) / (await slider.getAttribute('max'));
  expect(position).toBeCloseTo(Math.log(used) / Math.log(64), 1);
  await slider.press('ArrowRight');
  await studio.drawn();
  const { radius } = (await studio.steps())[0].parameters;
  expect([radius > shown, radius < 1.2 * used]).toEqual([true, true]);
});
