import type { Raster } from '#core/image/raster';
import type { Operation } from '#core/operations/operation';
import type { ParameterValues } from '#core/operations/parameters';
import type { OpenedSet } from '../materials/open';
import type { Recipe } from '../jobs/recipe';
import { groupByFolder } from '../files/bundles';
import { pathsOfSet, pictureOfSet, readFile, readSet, type NamedSet } from './inputs';
import type { Terminal } from './terminal';

/** One step as the command line gives it. */
export interface StepRequest {
  operation: Operation;
  parameters: ParameterValues;
  seed: number;
  pictures: Record<string, NamedSet[]>;
  masks: Record<string, { path: string; invert: boolean }>;
  /** Pixels by which to widen a heal's hole. */
  growMask?: number;
  /** The text files that parameters were read from. */
  documents: string[];
}

export function pathsOfRequest({ pictures, masks, documents }: StepRequest): string[] {
  const maskPaths = Object.values(masks).map(({ path }) => path);
  return [...Object.values(pictures).flat().flatMap(pathsOfSet), ...maskPaths, ...documents];
}

/** Reads all its files concurrently. `files` is what a project would import. */
export async function readRequest(terminal: Terminal, request: StepRequest) {
  const { operation, parameters, seed } = request;
  terminal.runner.prepare?.();
  terminal.notice(...Object.values(request.pictures).flatMap(mapsTakenAsPictures));
  const [files, maskFiles] = await Promise.all([
    mapValues(request.pictures, (sets) => Promise.all(sets.map((set) => readSet(terminal, set)))),
    mapValues(request.masks, ({ path }) => readFile(terminal, path)),
  ]);
  const masks: Record<string, Raster> = {};
  for (const [name, port] of Object.entries(operation.inputs)) {
    if (port.kind !== 'mask' || !maskFiles[name]) continue;
    const [{ lead, unpacked }] = port.over.flatMap((target): OpenedSet[] => files[target] ?? []);
    const over = unpacked?.[0][1] ?? lead.raster;
    const { path, invert } = request.masks[name];
    const input = { raster: maskFiles[name].raster, over, name: `The mask ${path}`, invert };
    const { mask, notices } = await terminal.runner.run('readMask', { ...input, mayCoverMost: port.mayCoverMost });
    terminal.notice(...notices);
    masks[name] = mask;
  }
  if (request.growMask) {
    const hole = { mask: masks.mask, photo: files.photo[0].lead.raster, pixels: request.growMask };
    masks.mask = await terminal.runner.run('growHole', hole);
  }
  const pictures = await mapValues(files, async (sets) => sets.map(pictureOfSet));
  const recipe: Recipe = { operation: operation.id, parameters, seed, pictures, masks };
  return { recipe, files };
}

function mapsTakenAsPictures(sets: NamedSet[]): string[] {
  return groupByFolder(
    sets.flatMap(({ lead, isMaterial }) => (isMaterial ? [] : lead)),
    String,
  )
    .filter(({ maps }) => Object.keys(maps).length > 0)
    .map(
      ({ lead, maps }) =>
        `Each file counts as a picture of its own. To take ${Object.values(maps).join(', ')} along with ${lead} ` +
        'as one material, add --materials.',
    );
}

async function mapValues<From, To>(record: Record<string, From>, change: (value: From) => Promise<To>) {
  const entries = Object.entries(record).map(async ([key, value]) => [key, await change(value)] as const);
  return Object.fromEntries(await Promise.all(entries));
}
