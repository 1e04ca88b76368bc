import { expect } from '@playwright/test';
import { copyFileSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { client } from '../support/hosts';
import { test } from './support/studio';

const PHOTO = fileURLToPath(new URL('../fixtures/codecs/described.jpg', import.meta.url));
const holds = (bytes: Buffer) => ['(c) Someone', 'SecretCity'].map((text) => bytes.includes(text));
const tableOf = (jpeg: Buffer) => jpeg.subarray(jpeg.lastIndexOf('ffdb004300', undefined, 'hex')).subarray(0, 69);

test("an export keeps a photo's metadata and quality, and its location only when asked each time", async ({
  studio,
}) => {
  await studio.import(PHOTO);
  const dialog = studio.page.getByRole('dialog');
  const exportWith = async (name: string, label: string) =>
    (await studio.export(() => dialog.getByLabel(name).selectOption({ label }))).bytes;
  expect(holds(await exportWith('Metadata', 'Keep all'))).toEqual([true, true]);
  expect(holds(await exportWith('Metadata', 'Remove all'))).toEqual([false, false]);
  const jpeg = await exportWith('Format', 'JPEG');
  expect(holds(jpeg)).toEqual([true, false]);
  expect(tableOf(jpeg)).toEqual(tableOf(readFileSync(PHOTO)));

  // The desktop app's way of saving, onto the original.
  const path = test.info().outputPath('photo.jpg');
  copyFileSync(PHOTO, path);
  const [{ id: item }] = (await studio.state()).project.document.inputs;
  const { post } = client((route, init) => fetch(new URL(route, studio.page.url()), init));
  const request = { item, path, content: 'picture', format: 'jpeg', srgb: false };
  const { notices } = await post('export/save', request);
  expect(notices).toEqual([expect.stringContaining('edited in place')]);
  expect(holds(readFileSync(path))).toEqual([true, true]);
});
