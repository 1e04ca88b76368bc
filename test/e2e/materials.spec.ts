import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { unzipSync, zipSync } from 'fflate';
import { packed } from '../support/materials';
import { countDifferences, noise } from '../support/pictures';
import { readPixels, test, writePicture } from './support/studio';

async function download(name: string, files: Record<string, any>) {
  const paths = await Promise.all(Object.entries(files).map(([file, raster]) => writePicture(file, raster)));
  const entries = Object.keys(files).map((file, i) => [`textures/${file}`, readFileSync(paths[i])]);
  const path = join(dirname(paths[0]), name);
  writeFileSync(path, zipSync(Object.fromEntries(entries)));
  return path;
}

test('two zips become a mixed, tiling Unreal material, and the project remembers the engine', async ({
  studio,
  page,
}) => {
  const arm = packed('ao', 'roughness', 'metallic');
  await studio.import(
    await download('rock.zip', {
      'rock_diff.png': packed('color'),
      'rock_nor_gl.png': packed('normal'),
      'rock_arm.png': arm,
    }),
    await download('Moss.zip', {
      'Moss_Color.png': noise(48, 48),
      'Moss_Normal.png': packed('directx'),
      'preview.png': noise(20, 10),
    }),
  );
  await expect(page.getByText('Left out of Moss: preview.png')).toBeVisible();
  await studio.workspace('Mix');
  await page.getByRole('group', { name: 'Textures' }).getByText('Moss').click();
  await studio.draw();
  await studio.type('Share of rock', 100);
  await studio.drawn();
  const { bytes } = await studio.export(async () => {
    await page.getByRole('textbox', { name: 'Name' }).fill('m');
    await page.getByRole('combobox', { name: 'For', exact: true }).selectOption('Unreal');
    await page.getByRole('switch', { name: 'Weight maps' }).check();
  });
  const files = unzipSync(bytes);
  expect(Object.keys(files)).toEqual(
    ['BC', 'N', 'ORM', 'weight_1', 'weight_2', 'splat_1'].map((end) => `m_${end}.png`),
  );
  expect(countDifferences(await readPixels(files['m_ORM.png']), arm)).toBe(0);
  expect(countDifferences(await readPixels(files['m_N.png']), packed('directx'))).toBe(0);

  await studio.choose('Tile', 'Both ways');
  await studio.drawn();
  await studio.restart((await studio.state()).project.path);
  await studio.button('Export').click();
  await expect(page.getByRole('combobox', { name: 'For', exact: true })).toHaveValue('unreal');
});

test('a picture joins a material in the role that is chosen for it', async ({ studio, page }) => {
  await studio.import(
    await writePicture('wall.png', packed('color')),
    await writePicture('shine.png', packed('gloss')),
  );
  await studio.item('wall').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Maps…' }).click();
  await studio.choose('Add a picture', 'shine');
  await studio.choose('shine', 'Gloss');
  await studio.click('Apply');
  await expect(studio.item('shine')).toHaveCount(0);
  const files = unzipSync((await studio.export()).bytes);
  const expected = packed('roughness', 'roughness', 'roughness');
  expect(countDifferences(await readPixels(files['wall_roughness.png']), expected)).toBe(0);
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(studio.item('shine')).toHaveCount(1);
});
