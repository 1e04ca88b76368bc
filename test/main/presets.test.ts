import fs from 'node:fs';
import { expect, test } from 'vitest';
import { graphNodes } from '#core/operations/graph/nodes';
import { describeParameters } from '#core/operations/parameters';
import { findPreset, presetNames, presetTasks } from '#main/files/presets';
import { packagePath } from '#main/locations';

test('every preset has a thumbnail, and is found by a title that no other has', async () => {
  const titles = [];
  for (const task of await presetTasks()) {
    for (const name of await presetNames(task)) {
      expect(fs.existsSync(packagePath('assets', 'presets', task, `${name}.webp`)), name).toBe(true);
      const { title } = await findPreset(task, name);
      expect((await findPreset(task, title.toUpperCase())).title).toBe(title);
      titles.push(title);
    }
  }
  expect(titles.filter((title, index) => titles.indexOf(title) !== index)).toEqual([]);
});

test.each([
  ['automaton', 'hedge-maze', 'Hedge maze'],
  ['fractal', "levy's curve", 'Lévy’s curve'],
  ['graph', 'wood', 'Oak plank'],
  ['graph', './wood', undefined],
])('for %s, %s finds %s', async (task, name, title) => {
  expect((await findPreset(task, name))?.title).toBe(title);
});

test('no two controls in the panel of a graph have one title', async () => {
  const settings = describeParameters(graphNodes).map(({ title }) => title);
  for (const name of await presetNames('graph')) {
    const { graph } = (await findPreset('graph', name)).parameters;
    const titles = [...settings, ...graph.sliders.map(({ title }) => title)];
    expect([...new Set(titles)], name).toEqual(titles);
  }
});
