// Projects as released versions saved them. They are never made anew: a change that breaks one breaks users' files.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { applyEdit } from '#core/project/edits';
import { getStep } from '#core/project/items';
import { FORMAT_VERSION } from '#core/project/manifest';
import { staleSteps } from '#core/project/recipe';
import { removedItems } from '#core/project/removing';
import { missingFiles } from '#main/projects/missing';
import { Project } from '#main/projects/project';
import { report } from '../../support/command';
import { runner } from './support';

test.each(Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1))(
  'a project of format %i opens whole, and runs',
  async (version) => {
    const path = fileURLToPath(new URL(`../../fixtures/projects/format-${version}`, import.meta.url));
    const project = await Project.open(path, runner);
    const resultOf = (id) => project.pictures.loadPicture(getStep(project.document, id).result);
    expect([await missingFiles(project), staleSteps(project.document).size]).toEqual([[], 0]);

    // The sky had two specks of 16 pixels. The second heal is stored as a patch over the first.
    const specks = async (id) =>
      (await resultOf(id)).samples.reduce((count, value) => count + Number(value !== 200), 0);
    expect([await specks('heal'), await specks('spot')]).toEqual([16, 0]);
    expect((await resultOf('mix')).maps.height).toMatchObject({ width: 16, channels: 1, depth: 16 });

    expect((await report(['run', path])).steps.map(({ id }) => id)).toEqual(['heal', 'spot', 'mix']);
  },
);

test('a project of format 2 still holds what was hidden and removed', async () => {
  const project = await Project.open(
    fileURLToPath(new URL('../../fixtures/projects/format-2', import.meta.url)),
    runner,
  );
  expect(removedItems(project.document).map(({ item }) => item.id)).toEqual(['spare', 'old-mix']);
  const document = ['spare', 'old-mix'].reduce(
    (before, id) => applyEdit(before, { kind: 'restore', id }),
    project.document,
  );
  expect([staleSteps(document).size, removedItems(document)]).toEqual([0, []]);
  for (const { result } of document.steps) await project.pictures.loadPicture(result);
});
