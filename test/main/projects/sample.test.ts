import fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { InlineRunner } from '#main/jobs/inline';
import { Project } from '#main/projects/project';
import { fillSampleProject } from '#main/projects/sample';
import { loadRecipe } from '#main/projects/steps';
import { pixelAt } from '../../support/pictures';

test('the sample project reopens with a drawn mix, and a mask over all of the cap', { timeout: 60_000 }, async () => {
  const folder = await fs.mkdtemp(join(tmpdir(), 'mottle-sample-'));
  onTestFinished(() => fs.rm(folder, { recursive: true }));
  const runner = new InlineRunner(1);
  const filled = await Project.create(folder, runner);
  await fillSampleProject(filled);
  await filled.close();

  const { document, pictures } = await Project.open(folder, runner);
  expect(document.inputs.map(({ name }) => name)).toEqual(['Boardwalk', 'Stones', 'Moss', 'Bricks', 'Sand']);
  const [mix, heal] = document.steps;
  expect(mix.parameters.ratios).toEqual([60, 40]);
  expect((await pictures.loadPicture(mix.result!)).maps).toMatchObject({ height: { depth: 16 }, normal: { depth: 8 } });

  expect(heal.result).toBeUndefined();
  const recipe = await loadRecipe(pictures, document, heal);
  const redPixels = { masked: 0, missed: 0 };
  for (let y = 100; y < 400; y++) {
    for (let x = 500; x < 800; x++) {
      const [red, green] = pixelAt(recipe.pictures.photo[0], x, y);
      if (red > 3 * green) redPixels[pixelAt(recipe.masks.mask, x, y)[0] ? 'masked' : 'missed']++;
    }
  }
  expect(redPixels.masked).toBeGreaterThan(2000);
  expect(redPixels.missed).toBe(0);
});
