import fs from 'node:fs';
import { expect, test } from 'vitest';
import { findPreset, presetNames } from '#main/files/presets';
import { packagePath } from '#main/locations';

test('every preset has a thumbnail, and a title that no other has', async () => {
  const titles = [];
  for (const task of fs.readdirSync(packagePath('assets', 'presets'))) {
    for (const name of await presetNames(task)) {
      expect(fs.existsSync(packagePath('assets', 'presets', task, `${name}.webp`)), name).toBe(true);
      titles.push((await findPreset(task, name)).title);
    }
  }
  expect(titles.filter((title, index) => titles.indexOf(title) !== index)).toEqual([]);
});
