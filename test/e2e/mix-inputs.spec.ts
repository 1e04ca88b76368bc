// What comes into a mix and goes out of it: drops, sets that tile, guides and formats.
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { hashUnit } from '#core/numeric/random';
import { packed } from '../support/materials';
import { countDifferences, paint, pixelAt } from '../support/pictures';
import { readPixels, test, writePicture } from './support/studio';
import { shareOf, texture } from './support/subjects';

/** A drop as the system makes it. One that a page makes up cannot hold a folder. */
async function drop(studio, ...files: string[]) {
  const session = await studio.page.context().newCDPSession(studio.page);
  const arrived = studio.page.waitForResponse(/api\/import/);
  const drag = { x: 500, y: 400, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, ...drag });
  await arrived;
  await studio.idle();
}

/** The welcome page has no workspaces. */
async function openMix(studio) {
  await studio.click('Make a pattern');
  await studio.workspace('Mix');
}

async function folderOf(name: string, files: Record<string, any>) {
  const paths = await Promise.all(
    Object.entries(files).map(([file, raster]) => writePicture(`${name}/${file}`, raster)),
  );
  return dirname(paths[0]);
}

async function mapsOfInputs(studio) {
  const { inputs } = (await studio.state()).project.document;
  return inputs.map((input) => Object.keys(input.picture?.maps ?? input.maps ?? {}).sort());
}

const exportedSet = async (studio, prepare?) => unzipSync((await studio.export(prepare)).bytes);

/** Waves that tile, if a whole number of them fits. */
const waves = (side: number, count: number) =>
  paint(side, side, (x, y) => {
    const [u, v] = [x, y].map((at) => (2 * Math.PI * count * at) / side);
    return [120 + 50 * Math.sin(u) + 40 * Math.sin(v) + 6 * hashUnit(side, x, y), 90, 60];
  });

test('a dropped folder opens beside a picture, and so does the zip that is exported', async ({
  studio,
  page,
}, info) => {
  const folder = await folderOf('rock', { 'rock_diff.png': packed('color'), 'rock_nor_gl.png': packed('normal') });
  await openMix(studio);
  await drop(studio, folder, (await texture('green', { width: 48, height: 48 })).path);
  await studio.drawn();
  expect((await mapsOfInputs(studio)).sort()).toEqual([[], ['normal']]);
  await expect(page.getByText('“green” has no maps, so they are guessed')).toBeVisible();

  const { name, bytes } = await studio.export();
  writeFileSync(info.outputPath(name), bytes);
  await drop(studio, info.outputPath(name));
  await studio.drawn();
  expect((await studio.steps())[0].inputs.textures).toHaveLength(3);
  expect((await mapsOfInputs(studio))[2]).toEqual(['normal']);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('maps that are named only by their roles are one material, and no mix', async ({ studio }) => {
  const files = { 'albedo.jpg': packed('color'), 'normal.jpg': packed('normal'), 'ao.jpg': packed('ao') };
  await openMix(studio);
  await drop(studio, ...(await Promise.all(Object.entries(files).map((file) => writePicture(...file)))));
  expect(await mapsOfInputs(studio)).toEqual([['ao', 'normal']]);
  expect(await studio.steps()).toEqual([]);
});

test('normals of both conventions mix without a notice, and go out losslessly after a JPEG', async ({
  studio,
  page,
}) => {
  await studio.import((await texture('green', { width: 48, height: 48 })).path);
  expect((await studio.export(() => studio.choose('Format', 'JPEG'))).name).toBe('green.jpg');
  await studio.workspace('Mix');
  await drop(
    studio,
    await folderOf('a', { 'a_color.png': packed('color'), 'a_nor_dx.png': packed('directx') }),
    await folderOf('b', { 'b_color.png': packed('color'), 'b_nor_gl.png': packed('normal') }),
  );
  await studio.drawn();
  await studio.type('Share of a', 100);
  await studio.drawn();
  await expect(page.getByText(/stand-in|normal-dx/)).toHaveCount(0);
  const files = await exportedSet(studio);
  expect(Object.keys(files)).toEqual([expect.stringMatching(/\.png$/), expect.stringMatching(/normal\.png$/)]);
  expect(countDifferences(await readPixels(Object.values(files)[1]), packed('normal'))).toBe(0);
});

test('textures that tile start a tile of their own size, and one that is too large is fitted by a button', async ({
  studio,
  page,
}) => {
  const large = waves(1280, 4);
  await openMix(studio);
  await drop(studio, await writePicture('small.png', waves(320, 2)), await writePicture('large.png', large));
  await studio.drawn();
  expect((await studio.steps())[0].parameters).toMatchObject({ tile: 'both', size: { width: 1280, height: 1280 } });
  await studio.type('Share of large', 100);
  await studio.drawn();
  expect(countDifferences(await studio.exportPixels(), large)).toBe(0);

  await studio.type('Result width', 320);
  await studio.type('Result height', 320);
  await studio.drawn();
  await expect(page.getByText('“large” tiles, but is larger than the result')).toBeVisible();
  await studio.click('Shrink it to fit');
  await studio.drawn();
  await expect(studio.button('Shrink it to fit')).toHaveCount(0);
  const [fitted, expected] = [await studio.exportPixels(), waves(320, 4)];
  expect(
    Math.max(...[0, 20, 60, 300].map((at) => Math.abs(pixelAt(fitted, at, at)[0] - pixelAt(expected, at, at)[0]))),
  ).toBeLessThan(8);
});

test('a mix with a texture that does not tile starts as no tile', async ({ studio }) => {
  await openMix(studio);
  await drop(studio, await writePicture('tile.png', waves(96, 2)), await writePicture('cut.png', waves(96, 1.3)));
  await studio.drawn();
  expect((await studio.steps())[0].parameters.tile).toBe('none');
});

test('Islands guides a mix by its heights, so that its pale shores do not count as peaks', async ({ studio, page }) => {
  await openMix(studio);
  await drop(studio, (await texture('blue')).path, (await texture('green')).path);
  await studio.drawn();
  await studio.workspace('Pattern');
  await page.getByRole('searchbox').fill('islands');
  await studio.button('Islands').click();
  await studio.drawn();
  const map = await studio.exportPixels();
  await studio.button('Use as').click();
  await page.getByRole('menuitem', { name: 'The guide of “Mix”' }).click();
  await studio.drawn();
  await studio.type('Follow guide', 1);
  await studio.drawn();
  const mixed = await studio.exportPixels();
  const at = (x, y) => pixelAt(map, Math.floor((x * map.width) / 256), Math.floor((y * map.height) / 256));
  // The forest is high and darker than the shallows, which are low.
  const isForest = (x, y) => (([r, g, b]) => g < 120 && g > r + 20 && g > b + 30)(at(x, y));
  const isSea = (x, y) => (([r, g, b]) => b > g + 10 && g > r + 40)(at(x, y));
  expect(shareOf('green', mixed, isForest)).toBeGreaterThan(95);
  expect(shareOf('blue', mixed, isSea)).toBeGreaterThan(80);
});
