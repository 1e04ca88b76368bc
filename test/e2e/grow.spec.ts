import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { countDifferences, inBox, noise, paint, pixelAt } from '../support/pictures';
import { readPixels, test, writePicture } from './support/studio';
import { shareOf, texture } from './support/subjects';

const task = (studio, name: string) =>
  studio.page.getByRole('group', { name: 'Task' }).getByRole('button', { name }).click();

async function openInGrow(studio, ...paths: string[]) {
  await studio.import(...paths);
  await studio.workspace('Grow');
}

async function setSize(studio, width: number, height: number) {
  await studio.type('Result width', width);
  await studio.type('Result height', height);
}

/** The mean absolute difference in green between two columns. */
function columnDifference(picture, from: number, to: number) {
  let sum = 0;
  for (let y = 0; y < picture.height; y++) sum += Math.abs(pixelAt(picture, from, y)[1] - pixelAt(picture, to, y)[1]);
  return sum / picture.height;
}

const darkToLight = () => {
  const grain = noise(256, 256);
  return paint(256, 256, (x, y) => [0, 1, 2].map(() => 60 + x / 2 + pixelAt(grain, x, y)[0] / 12));
};

test('a chosen part grows, and the 3 × 3 preview is the export repeated', async ({ studio }) => {
  await openInGrow(studio, (await texture('green', { spots: [[220, 220, 25]] })).path);
  await studio.drag([256, 256], [160, 160]);
  await setSize(studio, 400, 300);
  await studio.choose('Tile', 'Both ways');
  await studio.draw();
  const grown = await studio.exportPixels();
  expect([grown.width, grown.height, shareOf('green', grown)]).toEqual([400, 300, 100]);

  await studio.pick('Repeat 3 × 3');
  await studio.page.keyboard.press('ControlOrMeta+1');
  await studio.idle();
  for (const [x, y] of [
    [-30, -20],
    [10, 20],
    [450, 320],
    [-1, 300],
  ]) {
    expect(await studio.shownAt([x + 0.5, y + 0.5])).toEqual(pixelAt(grown, (x + 400) % 400, (y + 300) % 300));
  }
});

test('a photo is made to tile, and keeps its middle', async ({ studio }) => {
  const photo = await texture('green');
  await openInGrow(studio, photo.path);
  await task(studio, 'Tile');
  await studio.drawn();
  const tiled = await studio.exportPixels();
  expect(countDifferences(tiled, photo, inBox(96, 96, 64, 64))).toBe(0);
  expect(columnDifference(tiled, 255, 0)).toBeLessThan(1.3 * columnDifference(photo, 127, 128));
});

test('a photo becomes a material, which shows under the light and exports as a set', async ({ studio, page }) => {
  await openInGrow(studio, (await texture('green')).path);
  await task(studio, 'Material');
  await studio.drawn();
  await expect(page.getByRole('combobox', { name: 'Map to show' })).toHaveValue('lit');
  await studio.choose('Normals', 'DirectX');
  await studio.drawn();
  const files = unzipSync((await studio.export()).bytes);
  expect(Object.keys(files)).toEqual(
    ['', '_height', '_normal_dx', '_ao', '_roughness'].map((ending) => `green-material${ending}.png`),
  );
  const normals = await readPixels(files['green-material_normal_dx.png']);
  expect(pixelAt(normals, 100, 100)[2]).toBeGreaterThan(160);
});

test('what is grown from a tiled photo tiles too, and so does a heal of that', async ({ studio }) => {
  await openInGrow(studio, await writePicture('wall.png', darkToLight()));
  await task(studio, 'Tile');
  await studio.drawn();
  await task(studio, 'Grow');
  await setSize(studio, 300, 300);
  await studio.draw();
  await studio.workspace('Heal');
  await studio.drag([2, 150]);
  await studio.draw();
  const [, grow, heal] = await studio.steps();
  expect([grow.parameters.tile, heal.parameters.border]).toEqual(['both', 'wrap']);
});

test('a picture that tiles across is scaled without its top bleeding into its bottom', async ({ studio }) => {
  await openInGrow(
    studio,
    await writePicture(
      'fence.png',
      paint(256, 256, (_, y) => [y, y, y]),
    ),
  );
  await task(studio, 'Tile');
  await studio.drawn();
  await studio.choose('Tile', 'Across');
  await studio.drawn();
  const full = await studio.exportPixels();
  const small = await studio.exportPixels(async () => {
    await studio.page.getByRole('textbox', { name: 'Longer side' }).fill('64');
    await studio.page.keyboard.press('Tab');
    await studio.idle();
  });
  expect(small.width).toBe(64);
  expect(pixelAt(small, 32, 0)[1] - pixelAt(full, 128, 2)[1]).toBeLessThan(5);
});

test('the corners can be dragged again after a repeated view', async ({ studio, page }) => {
  await openInGrow(studio, (await texture('green')).path);
  await studio.pick('Repeat 3 × 3');
  await expect(page.getByTestId('viewport')).toContainText('choose Show once');
  await task(studio, 'Crop');
  await expect(studio.button('Top left corner')).toBeVisible();
});

test('Shift keeps a crop square', async ({ studio, page }) => {
  await openInGrow(studio, (await texture('green', { width: 300, height: 200 })).path);
  await task(studio, 'Crop');
  await studio.idle();
  await page.keyboard.down('Shift');
  await studio.drag([0, 0], [30, 40]);
  await page.keyboard.up('Shift');
  expect((await studio.steps())[0].parameters.region).toEqual({ x: 140, y: 40, width: 160, height: 160 });
});

test('straighten, crop and even light follow one another, and go out of date together', async ({ studio, page }) => {
  await openInGrow(studio, await writePicture('wall.png', darkToLight()));
  await task(studio, 'Straighten');
  await studio.drag([0, 0], [20, 10]);
  await task(studio, 'Crop');
  await studio.type('Width', 200);
  await studio.type('Height', 120);
  await task(studio, 'Even light');
  await studio.item('Even light').waitFor();
  await studio.drawn();
  expect((await studio.steps()).map(({ result }) => result.width < 256)).toEqual([true, true, true]);
  const even = await studio.exportPixels();
  expect([even.width, even.height]).toEqual([200, 120]);
  expect(columnDifference(even, 10, 190)).toBeLessThan(15);

  await studio.item('Crop').click();
  await studio.type('Width', 150);
  await expect(page.getByRole('option', { name: 'Even light' })).toContainText('Out of date');
  await studio.item('Even light').click();
  expect((await studio.exportPixels()).width).toBe(200);
  await studio.draw();
  expect((await studio.exportPixels()).width).toBe(150);
});

test('maps that are opened together are one material, which grows, is lit and exports as a set', async ({
  studio,
  page,
}) => {
  const colour = await texture('red', { name: 'Bricks_Color.png' });
  const height = await writePicture(
    'bricks_HEIGHT.png',
    paint(256, 256, (x, y) => pixelAt(colour, x, y)[0]),
  );
  await openInGrow(studio, colour.path, height);
  await expect(page.getByRole('option', { name: 'Material, 2 maps' })).toHaveCount(1);
  await setSize(studio, 320, 320);
  await studio.draw();

  const files = unzipSync((await studio.export()).bytes);
  expect(Object.keys(files)).toEqual(['Bricks-grow.png', 'Bricks-grow_height.png']);
  const [grown, relief] = await Promise.all(Object.values(files).map(readPixels));
  const channel = (picture) => paint(320, 320, (x, y) => pixelAt(picture, x, y)[0]);
  expect(countDifferences(channel(grown), channel(relief))).toBe(0);

  await studio.choose('Map to show', 'Lit');
  const brightness = async () => (await studio.shownAt([40, 40]))[0];
  const near = await brightness();
  const light = await studio.button('Light').boundingBox();
  await page.mouse.move(light.x + 14, light.y + 14);
  await page.mouse.down();
  await page.mouse.move(...(await studio.onScreen([310, 310])));
  await page.mouse.up();
  await studio.idle();
  expect(await brightness()).toBeLessThan(near - 20);
});

test('all four engines can be compared, and one chosen', async ({ studio, page }) => {
  await openInGrow(studio, (await texture('blue', { width: 128, height: 128 })).path);
  await setSize(studio, 200, 160);
  await studio.click('Compare engines');
  const cards = page.getByRole('region', { name: 'Engines' });
  await expect(cards.locator('img')).toHaveCount(4);
  await cards.locator('button:has(img)').last().click();
  await studio.idle();
  expect((await studio.steps())[0].operation).not.toBe('grow.patch');
  const grown = await studio.exportPixels();
  expect([grown.width, grown.height, shareOf('blue', grown)]).toEqual([200, 160, 100]);
});

test('no button is cut off or covered in a window 900 pixels wide', async ({ studio, page }) => {
  await page.setViewportSize({ width: 900, height: 700 });
  await openInGrow(studio, (await texture('green')).path);
  const unreachable = () =>
    page
      .locator('header, .toolbar, footer')
      .locator('button:visible')
      .evaluateAll((buttons) =>
        buttons.flatMap((button) => {
          const { left, right, top, height } = button.getBoundingClientRect();
          const showsAt = (x) => button.contains(document.elementFromPoint(x, top + height / 2));
          const isWhole = showsAt(left + 2) && showsAt(right - 2) && button.scrollWidth <= button.clientWidth;
          return isWhole ? [] : [button.ariaLabel ?? button.textContent];
        }),
      );
  const tasks = await page.locator('.toolbar').getByRole('group', { name: 'Task' }).getByRole('button').all();
  expect(tasks.length).toBeGreaterThan(3);
  for (const button of tasks) {
    await button.click();
    await studio.idle();
    expect(await unreachable()).toEqual([]);
  }
});
