import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { countDifferences, pixelAt } from '../support/pictures';
import { readPixels, test } from './support/studio';
import { nearestColour, shareOf, texture } from './support/subjects';

async function mix(studio, ...colours: string[]) {
  await studio.import(...(await Promise.all(colours.map(async (colour) => (await texture(colour)).path))));
  await studio.workspace('Mix');
  for (const colour of colours.slice(1))
    await studio.page.getByRole('group', { name: 'Textures' }).getByText(colour).click();
  await studio.draw();
}

test('a locked share stays, and the others keep the sum at 100', async ({ studio, page }) => {
  await mix(studio, 'red', 'green', 'blue');
  await studio.type('Share of red', 20);
  await studio.click('Lock red');
  await studio.type('Share of green', 95);
  await expect(page.getByRole('textbox', { name: 'Share of green' })).toHaveValue('80');
  await studio.type('Share of blue', 30);
  const picture = await studio.exportPixels();
  for (const [colour, share] of Object.entries({ red: 20, green: 50, blue: 30 })) {
    expect(Math.abs(shareOf(colour, picture) - share)).toBeLessThan(0.5);
  }

  await studio.click('More for green');
  await studio.click('Remove from the mix');
  await expect(page.getByTestId('figure-shares')).toContainText('20%, 80%');
  await studio.button('Add a texture').click();
  await page.getByRole('menuitem', { name: 'green' }).click();
  await expect(page.getByRole('textbox', { name: 'Share of green' })).not.toHaveValue('0');
  await expect(page.getByRole('textbox', { name: 'Share of red' })).toHaveValue('20');
});

test('a drag of a slider shifts borders only, and is one undo step', async ({ studio, page }) => {
  await mix(studio, 'red', 'blue');
  const before = await studio.exportPixels();
  const { x, y, width, height } = await page.getByRole('slider', { name: 'Share of red' }).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.6 * width, y + height / 2, { steps: 12 });
  await page.mouse.up();
  await studio.idle();

  const [red] = (await studio.steps())[0].parameters.ratios;
  const after = await studio.exportPixels();
  expect(red).toBeGreaterThan(58);
  expect(Math.abs(shareOf('red', after) - red)).toBeLessThan(0.5);
  expect(shareOf('red', after, (u, v) => nearestColour(pixelAt(before, u, v)) === 'red')).toBeGreaterThan(99.9);
  await studio.click(/^Undo/);
  expect(countDifferences(await studio.exportPixels(), before)).toBe(0);
});

test('a painted texture is where it was painted, on top of the mix or in the same ratios', async ({ studio, page }) => {
  await mix(studio, 'red', 'blue');
  await studio.click('Paint');
  await studio.click('Paint with blue');
  await studio.drag([20, 128], [236, 128]);
  const picture = await studio.exportPixels();
  expect(shareOf('blue', picture, (x, y) => x > 20 && x < 236 && Math.abs(y - 128) < 7)).toBe(100);
  expect(shareOf('blue', picture)).toBeGreaterThan(54);
  await page.getByRole('switch', { name: 'Paint adds to the mix' }).click();
  await expect.poll(async () => (await studio.steps())[0].parameters.paintAdds).toBe(false);
  await studio.drawn();
  expect(Math.abs(shareOf('blue', await studio.exportPixels()) - 50)).toBeLessThan(0.5);

  const slider = page.getByRole('slider', { name: 'Share of blue' });
  await studio.type('Share of blue', 45);
  const place = await slider.boundingBox();
  await studio.type('Share of blue', 2);
  await expect(page.getByText(/“blue” is painted over/)).toBeInViewport();
  expect(await slider.boundingBox()).toEqual(place);
});

test('a stroke in the repeated view goes on across the seam', async ({ studio }) => {
  await mix(studio, 'red', 'blue');
  await studio.choose('Tile', 'Both ways');
  await studio.type('Share of blue', 0);
  await studio.drawn();
  await studio.pick('Repeat 3 × 3');
  await studio.click('Paint');
  await studio.click('Paint with blue');
  await studio.drag([216, 128], [296, 128]);
  await studio.drawn();
  expect((await studio.steps())[0].parameters).toMatchObject({ brushSoftness: 0.6, paintAdds: true });
  const picture = await studio.exportPixels();
  const blueBetween = (from, to) => shareOf('blue', picture, (x, y) => x >= from && x < to && Math.abs(y - 128) < 3);
  expect([blueBetween(216, 256), blueBetween(0, 40), blueBetween(120, 136)]).toEqual([100, 100, 0]);
});

test('the universal engine mixes at any size, and reports its entropy', async ({ studio, page }) => {
  await mix(studio, 'red', 'blue');
  await studio.choose('Engine', 'Shuffle');
  await studio.type('Result width', 300);
  await studio.type('Share of red', 70);
  await expect(page.getByTestId('figure-entropy')).toContainText('bits');
  const picture = await studio.exportPixels();
  expect([picture.width, picture.height]).toEqual([300, 256]);
  expect(Math.abs(shareOf('red', picture) - 70)).toBeLessThan(2);
});

test('a sweep exports as frames from the first texture to the second, and a third stays', async ({ studio }) => {
  await mix(studio, 'red', 'blue', 'green');
  await studio.type('Share of green', 20);
  const { bytes } = await studio.export(async () => {
    await studio.choose('Content', 'A sweep, as frames');
    await studio.type('Step', 25);
  });
  const frames = await Promise.all(Object.values(unzipSync(bytes)).map(readPixels));
  expect(frames.map((frame) => Math.round(shareOf('blue', frame)))).toEqual([0, 20, 40, 60, 80]);
  expect(frames.map((frame) => Math.round(shareOf('green', frame)))).toEqual([20, 20, 20, 20, 20]);
});

test('an animated sweep starts at a size that fits, and leaves other exports at theirs', async ({ studio, page }) => {
  await mix(studio, 'red', 'blue');
  await studio.type('Result width', 2048);
  await studio.drawn();
  const fill = async (name: string, value: string) => {
    await page.getByRole('textbox', { name, exact: true }).fill(value);
    await page.keyboard.press('Tab');
  };
  const { bytes } = await studio.export(async () => {
    await studio.choose('Content', 'A sweep, as animated WebP');
    await expect(page.getByRole('dialog')).toContainText('41 frames');
    await expect(page.getByRole('dialog')).toContainText('1024 × 128');
    await fill('Longer side', '8192');
    await expect(page.getByRole('alert')).toContainText('too much for one animation');
    await expect(page.getByRole('dialog').getByRole('button', { name: 'Export' })).toBeDisabled();
    await fill('Longer side', '512');
    await fill('Step', '50');
  });
  expect(await sharp(bytes).metadata()).toMatchObject({ width: 512, pages: 3 });
  expect((await studio.exportPixels()).width).toBe(2048);
});

test('a texture moves up the list with its share and its settings', async ({ studio }) => {
  await mix(studio, 'red', 'blue', 'green');
  await studio.type('Share of green', 60);
  await studio.click('More for green');
  await studio.type('Scale', 2);
  await studio.click('Move green up');
  await studio.drawn();
  expect((await studio.steps())[0].parameters).toMatchObject({ ratios: [20, 60, 20], scales: [1, 2, 1] });
  await expect(studio.button('More for green')).toHaveAttribute('aria-pressed', 'true');
  expect(Math.round(shareOf('green', await studio.exportPixels()))).toBe(60);
});
