import { expect, test } from 'vitest';
import { replaceStep } from '#core/project/edits';
import { getStep } from '#core/project/items';
import { createRaster } from '#core/image/raster';
import { UndoEviction } from '#main/projects/undo-eviction';
import { temporaryFolder } from '../../support/hosts';
import { createProject, EDIT } from './support';

const MIB = 2 ** 20;
const step = (id, file, more = {}) => ({
  id,
  inputs: {},
  masks: {},
  result: { file },
  operation: 'heal.patch',
  ...more,
});

function evictedAfter(bytes: number, ...states) {
  const eviction = new UndoEviction(() => bytes);
  const evicted = [];
  for (const steps of states) eviction.update({ inputs: [], steps });
  eviction.evict((file) => evicted.push(file) > 0);
  return evicted.sort();
}

test('the latest pictures that edits superseded stay, and so does one that came back', () => {
  const history = (files: string) => [...files].map((file) => [step('one', file)]);
  expect(evictedAfter(40 * MIB, ...history('abcde'))).toEqual(['a', 'b']);
  expect(evictedAfter(500 * MIB, ...history('abcde'))).toEqual(['a', 'b', 'c']);
  expect(evictedAfter(40 * MIB, ...history('abcdea'))).toEqual(['b', 'c']);
});

test('spots that lie under later ones are superseded too', () => {
  const spots = [...'abcd'].map((id, i) => step(id, id, { spot: true, inputs: { photo: ['_abc'[i]] } }));
  expect(evictedAfter(500 * MIB, ...spots.map((_, i) => spots.slice(0, i + 1)))).toEqual(['a', 'b']);
});

test('a result leaves memory once it is saved or no undo needs it, and not before', async () => {
  const project = await createProject(temporaryFolder());
  const { pictures } = project;
  const { result } = getStep(project.document, 'heal');
  const rasters = [0, 1, 2, 3, 4].map((i) => {
    const raster = createRaster({ width: 8192, height: 6400 }, { channels: 1, depth: 8 });
    raster.samples[0] = i;
    return raster;
  });
  const files = [];
  await project.autosave.exclusively(async () => {
    for (const [i, raster] of rasters.entries()) {
      await pictures.holding(async (hold) => {
        files.push(await pictures.add('results', raster, hold));
        // Only the first and the last are undo steps. The others are passing moments of a drag.
        const change = { ...EDIT, merge: i > 0 ? 'drag' : undefined };
        project.update(replaceStep(project.document, 'heal', { result: { ...result, file: files[i] } }), change);
      });
    }
    expect(files.map((file) => pictures.has(file))).toEqual([true, false, false, true, true]);
    expect((await pictures.load(files[0])) === rasters[0]).toBe(true);
  });
  await project.autosave.flush();
  const reread = await pictures.load(files[0]);
  expect([reread === rasters[0], Buffer.compare(reread.samples, rasters[0].samples)]).toEqual([false, 0]);
});
