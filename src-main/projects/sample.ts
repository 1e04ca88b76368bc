import type { MapSet } from '#core/image/materials';
import type { Raster } from '#core/image/raster';
import { operationsFor } from '#core/operations/list';
import type { ParameterValues } from '#core/operations/parameters';
import { applyEdit, replaceStep } from '#core/project/edits';
import { getStep } from '#core/project/items';
import { BOTTLE_CAP } from '#core/generators/samples/boardwalk';
import { SAMPLE_NAMES, type SampleName } from '#core/generators/samples/index';
import type { DecodedFile } from '../files/pictures';
import type { Runner, Watcher } from '../jobs/runner';
import { importSets, newId } from './imports';
import { changeMask } from './masks';
import type { Project } from './project';
import { loadRecipe, storeResult } from './steps';

const CHANGE = { label: 'Add samples', merge: 'samples' };
/** The fraction of the progress that drawing the samples takes. The mix takes the rest. */
const SAMPLES_FRACTION = 0.6;

/** Gives an empty project the samples, a finished mix, and a heal that is ready to be drawn. */
export async function fillSampleProject(project: Project, { signal, onProgress }: Watcher = {}): Promise<void> {
  let finished = 0;
  const sets = await Promise.all(
    SAMPLE_NAMES.map(async (name) => {
      const set = await sampleFiles(project.runner, name, { signal });
      onProgress?.((SAMPLES_FRACTION * ++finished) / SAMPLE_NAMES.length);
      return set;
    }),
  );
  const ids = await importSets(project, sets, CHANGE);
  const idsOf = (...names: SampleName[]) => names.map((name) => ids[SAMPLE_NAMES.indexOf(name)]);

  const mix = addStep(
    project,
    'mix',
    'Mossy stones',
    { textures: idsOf('stones', 'moss') },
    { ratios: [60, 40], shadow: 0.4 },
  );
  await drawStep(project, mix, {
    signal,
    onProgress: (fraction) => onProgress?.(SAMPLES_FRACTION + (1 - SAMPLES_FRACTION) * fraction),
  });

  const heal = addStep(project, 'heal', 'Remove the cap', { photo: idsOf('boardwalk') });
  const stroke = { kind: 'stroke' as const, erase: false, points: [BOTTLE_CAP] };
  await changeMask(project, { step: heal, port: 'mask' }, stroke, CHANGE);
}

/** A sample as the PNG files that an artist might have dropped on the window. */
async function sampleFiles(runner: Runner, name: SampleName, watcher: Watcher): Promise<MapSet<DecodedFile>> {
  const asFile = async (stem: string, raster: Raster): Promise<DecodedFile> => {
    const { bytes } = await runner.run('encode', { raster, format: 'png' }, watcher);
    return { name: `${stem}.png`, bytes, format: 'png', raster, notices: [] };
  };
  const { maps, ...colours } = await runner.run('drawSample', { name }, watcher);
  const files: Record<string, DecodedFile> = {};
  for (const [role, map] of Object.entries(maps ?? {})) files[role] = await asFile(`${name}_${role}`, map);
  const lead = await asFile(maps ? `${name}_color` : name, colours);
  return { name: name[0].toUpperCase() + name.slice(1), lead, maps: files };
}

function addStep(
  project: Project,
  task: string,
  name: string,
  inputs: Record<string, string[]>,
  parameters?: ParameterValues,
): string {
  const id = newId();
  const operation = operationsFor(task)[0].id;
  project.update(applyEdit(project.document, { kind: 'addStep', id, name, operation, inputs, parameters }), CHANGE);
  return id;
}

async function drawStep(project: Project, id: string, watcher: Watcher): Promise<void> {
  const { document, pictures, runner } = project;
  const step = getStep(document, id);
  const drawn = await runner.run('operate', await loadRecipe(pictures, document, step), watcher);
  await pictures.holding(async (hold) => {
    const result = await storeResult(pictures, document, step, drawn, hold);
    project.update(replaceStep(project.document, id, { result }), CHANGE);
  });
}
