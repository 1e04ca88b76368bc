import { z } from 'zod';
import type { Size } from '#core/numeric/box';
import { checkSize } from '#core/image/limits';
import { holdsColour } from '#core/image/materials';
import { withMaps, type Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import { TARGETS } from '#core/image/targets';
import { wrapOf } from '#core/operations/grow/task';
import { findOperation } from '#core/operations/list';
import { idSchema, type ProjectDocument, type Step } from '#core/project/document';
import { getItem, getStep, spotsUnder } from '#core/project/items';
import { isDrawn } from '#core/project/recipe';
import { tilingOf } from '#core/project/tiling';
import { InputError } from '#core/runtime/errors';
import { EXPORT_FORMATS, extensionOf } from '../codecs/formats';
import { mapFileName } from '../files/names';
import type { Watcher } from '../jobs/runner';
import { frameNumbers, sweep } from '../jobs/sweep';
import { hasOneOriginal, originalOfItem } from '../projects/originals';
import { exportForTarget, exportWeights, namesForTarget, rolesOf, weightNames } from '../materials/export';
import type { Project } from '../projects/project';
import type { RenderScheduler } from '../projects/scheduler';
import { drawnPicture, loadRecipe } from '../projects/steps';

const MASK_BATCH_PIXELS = 256e6;

export const exportSchema = z.strictObject({
  item: idSchema,
  /**
   * `lead` leaves out a material's other maps, and `fill` is a heal's fill on transparency.
   * The last three sweep a mix from its first texture to its second.
   */
  content: z.enum(['picture', 'lead', 'fill', 'frames', 'webp', 'gif']),
  format: z.enum(EXPORT_FORMATS),
  quality: z.int().min(1).max(100).optional(),
  /** The longer side, if the picture is to be scaled. */
  side: z.int().min(1).max(16384).optional(),
  srgb: z.boolean(),
  /** Of the metadata of the imported file that the picture goes back to, all but the location is kept by default. */
  keepLocation: z.boolean().optional(),
  stripMetadata: z.boolean().optional(),
  /** What a material is packed and named for, and whether a mix's weight maps go with it. */
  target: z.enum(TARGETS).optional(),
  weights: z.boolean().optional(),
  sweepStep: z.number().min(0.5).max(100).default(2.5),
});

export type ExportRequest = z.infer<typeof exportSchema> & { replacesOriginal?: boolean };

/** Receives each file as it is made. Its name starts with the `stem` that was given. */
export type Deliver = (name: string, bytes: Uint8Array) => void | Promise<void>;

const FRAMES_PER_SECOND = 12;

/** The names of the files that an export makes, in order. */
export function exportNames({ document }: Project, request: ExportRequest, stem: string): string[] {
  const weights = request.weights ? weightNames(stem, mixOf(document, request.item).inputs.textures.length) : [];
  return [...pictureNames(document, request, stem), ...weights];
}

function pictureNames(document: ProjectDocument, request: ExportRequest, stem: string): string[] {
  const { content, format, item, sweepStep, target } = request;
  if (target && content === 'picture')
    return namesForTarget(rolesOf(drawnPicture(document, item)), { target, stem, format });
  if (content === 'webp' || content === 'gif') return [`${stem}.${content}`];
  const roles = content === 'lead' ? [] : Object.keys(drawnPicture(document, item).maps ?? {});
  const stems = content === 'frames' ? frameNumbers(sweepStep).map((number) => `${stem}-${number}`) : [stem];
  return stems.flatMap((start) => namesOfSet(`${start}.${extensionOf(format)}`, roles));
}

/** Gives the notices. `onCompress` comes when an animation has its frames: what follows is long, and has no progress. */
export async function exportItem(
  project: Project,
  request: ExportRequest,
  stem: string,
  deliver: Deliver,
  { onCompress, ...watcher }: Watcher & { onCompress?: () => void },
) {
  const { runner, document } = project;
  const { content, format, quality, srgb, keepLocation, stripMetadata, replacesOriginal } = request;
  const item = getItem(document, request.item);
  const wrap = wrapOf(tilingOf(document, item.id));
  const notices = new Set<string>();
  const animated = content === 'webp' || content === 'gif';
  const frames: Raster[] = [];
  const inherits = replacesOriginal || hasOneOriginal(document, item);

  for await (const { picture, number } of picturesOf(project, request, watcher)) {
    const size = scaled(picture, request.side);
    if (request.target && content === 'picture') {
      const exported = await exportForTarget(
        runner,
        picture,
        { target: request.target, stem, format, size, wrap },
        watcher,
      );
      exported.notices.forEach((notice) => notices.add(notice));
      for (const { name, bytes } of exported.files) await deliver(name, bytes);
      continue;
    }
    const rasters = [[picture.role, withMaps(picture, [])] as const, ...Object.entries(picture.maps ?? {})];
    const names = namesOfSet(
      `${stem}${number && `-${number}`}.${extensionOf(format)}`,
      Object.keys(picture.maps ?? {}),
    );
    if (animated) frames.push(await runner.run('resize', { raster: rasters[0][1], size, wrap }, watcher));
    for (const [index, [role, raster]] of animated ? [] : rasters.entries()) {
      const original = inherits ? await originalOfItem(project, item, index > 0 ? role : undefined) : undefined;
      const metadata = { original, stripMetadata, ...(index === 0 && { keepLocation, replacesOriginal }) };
      const encoding = { format, quality, size, wrap, srgb, isData: !holdsColour(role), ...metadata };
      const encoded = await runner.run('encode', { raster, ...encoding }, watcher);
      encoded.notices.forEach((notice) => notices.add(notice));
      await deliver(names[index], encoded.bytes);
    }
  }
  if (!animated) return [...notices];
  onCompress?.();
  const animation = await runner.run(
    'animate',
    { frames, format: content, framesPerSecond: FRAMES_PER_SECOND },
    watcher,
  );
  await deliver(`${stem}.${content}`, animation.bytes);
  return animation.notices;
}

/** The weight maps of a mix, at the size of its export. */
export async function weightsOf(
  project: Project,
  scheduler: RenderScheduler,
  { item, side }: ExportRequest,
  stem: string,
) {
  const { document, runner } = project;
  const step = mixOf(document, item);
  if (!isDrawn(document, step))
    throw new InputError(`"${step.name}" has changed. Redraw it, to export its weight maps.`);
  const size = scaled(drawnPicture(document, item), side);
  const { map } = (await scheduler.originsOf(item)) ?? {};
  return exportWeights(runner, stem, {
    size,
    textures: step.inputs.textures.length,
    ratios: step.parameters.ratios,
    map,
  });
}

function mixOf(document: ProjectDocument, id: string): Step {
  const step = getStep(document, id);
  if (!findOperation(step.operation).canSweep)
    throw new InputError(`"${step.name}" is not a mix. Export it as a picture.`);
  return step;
}

async function* picturesOf(
  project: Project,
  request: ExportRequest,
  watcher: Watcher,
): AsyncGenerator<{ picture: Picture; number: string }> {
  const { document, pictures, runner } = project;
  const { content, item } = request;
  const result = await pictures.loadPicture(drawnPicture(document, item));
  if (content === 'picture') return yield { picture: result, number: '' };
  if (content === 'lead') return yield { picture: withMaps(result, [], result.role), number: '' };
  const step = getStep(document, item);
  if (content === 'fill') return yield { picture: await fillOf(project, document, step, result, watcher), number: '' };
  yield* sweep(runner, await loadRecipe(pictures, document, mixOf(document, item)), request.sweepStep, watcher);
}

/** The step's fill on transparency. For a run of spots, it is the fills of them all. */
async function fillOf(
  { pictures, runner }: Project,
  document: ProjectDocument,
  step: Step,
  result: Picture,
  watcher: Watcher,
): Promise<Picture> {
  if (!findOperation(step.operation).isolateFill)
    throw new InputError(`"${step.name}" is not a heal. Export it as a picture.`);
  const recipe = await loadRecipe(pictures, document, step);
  if (step.hidden) throw new InputError(`"${step.name}" is hidden, so it has no fill. Show it first.`);
  if (!isDrawn(document, step))
    throw new InputError(`"${step.name}" has changed since it was healed. Heal it again first.`);
  const spots = spotsUnder(document, step).flatMap(({ masks, hidden }) => (hidden ? [] : (masks.mask ?? [])));
  // In batches, as a long run of spots on a large photo has gigabytes of masks.
  const batch = Math.ceil(MASK_BATCH_PIXELS / (result.width * result.height));
  for (let i = 0; recipe.masks.mask && i < spots.length; i += batch) {
    const masks = await Promise.all(spots.slice(i, i + batch).map((file) => pictures.load(file)));
    recipe.masks.mask = await runner.run('uniteMasks', [recipe.masks.mask, ...masks], { signal: watcher.signal });
  }
  return runner.run('isolateFill', { recipe, result }, watcher);
}

function namesOfSet(name: string, roles: string[]): string[] {
  return [name, ...roles.map((role) => mapFileName(name, role))];
}

function scaled({ width, height }: Size, side: number | undefined): Size {
  const scale = side ? side / Math.max(width, height) : 1;
  const size = { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
  checkSize(size, 'The export');
  return size;
}
