import type { Box } from '#core/numeric/box';
import type { MaskEdit } from '#core/image/mask-edits';
import type { Raster } from '#core/image/raster';
import { findOperation } from '#core/operations/list';
import type { StoredPicture } from '#core/project/document';
import { setMask } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { getStep } from '#core/project/items';
import { InputError } from '#core/runtime/errors';
import type { DecodedFile } from '../files/pictures';
import type { Project } from './project';
import { drawnPicture } from './steps';

/** One mask of one step. */
interface MaskPlace {
  step: string;
  port: string;
}

/** `transparent` marks the picture's own transparent pixels. */
export type MaskChange = MaskEdit | { kind: 'transparent' };

export async function changeMask(project: Project, place: MaskPlace, edit: MaskChange, change: Change): Promise<void> {
  const { runner, pictures } = project;
  const picture = pictureUnder(project, place);
  if (edit.kind === 'transparent') {
    return putMask(
      project,
      place,
      await runner.run('markErased', { raster: await pictures.load(picture.file) }),
      change,
    );
  }
  const file = getStep(project.document, place.step).masks[place.port];
  const before = file ? await pictures.load(file) : undefined;
  const { mask, changed } = await runner.run('changeMask', { before, size: picture, edit });
  return putMask(project, place, mask, change, changed);
}

/** Gives the notices. */
export async function loadMask(project: Project, place: MaskPlace, { raster, name }: DecodedFile, change: Change) {
  const over = await project.pictures.load(pictureUnder(project, place).file);
  const { mayCoverMost } = portOf(project, place);
  const { mask, notices } = await project.runner.run('readMask', { raster, name, over, mayCoverMost });
  await putMask(project, place, mask, change);
  return notices;
}

/** A picture of the library as the mask, scaled to cover the picture under it. */
export async function takeMask(project: Project, place: MaskPlace, item: string, change: Change): Promise<void> {
  const { runner, pictures, document } = project;
  const raster = await pictures.load(drawnPicture(document, item).file);
  await putMask(
    project,
    place,
    await runner.run('coverWithMask', { raster, size: pictureUnder(project, place) }),
    change,
  );
}

export function putMask(
  project: Project,
  { step, port }: MaskPlace,
  mask: Raster | undefined,
  change: Change,
  changed?: Box,
) {
  return project.pictures.holding(async (hold) => {
    const before = getStep(project.document, step).masks[port];
    const dirty = before && changed ? { base: before, box: changed } : undefined;
    const file = mask && (await project.pictures.add('masks', mask, hold, dirty));
    if (file !== before) project.update(setMask(project.document, step, port, file), change);
  });
}

function portOf({ document }: Project, place: MaskPlace) {
  const step = getStep(document, place.step);
  const port = new Map(Object.entries(findOperation(step.operation).inputs)).get(place.port);
  if (port?.kind !== 'mask') throw new InputError(`${step.operation} has no mask "${place.port}".`);
  return port;
}

function pictureUnder(project: Project, place: MaskPlace): StoredPicture {
  const { inputs } = getStep(project.document, place.step);
  return drawnPicture(project.document, portOf(project, place).over.flatMap((name) => inputs[name] ?? [])[0]);
}
