import { MAX_MASK_GROWTH } from '#core/image/limits';
import type { Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import { reportFigures } from '#core/operations/figures';
import { operationsFor } from '#core/operations/list';
import { engineOf, pictureCount, type Operation } from '#core/operations/operation';
import { DEFAULT_SEED, MAX_SEED, parseParameters } from '#core/operations/parameters';
import { UsageError } from '#core/runtime/errors';
import { Pool } from '../jobs/pool';
import { createResult, readSource } from './pictures';
import type { Options, Result, Source } from './types';

/** Started by the first call and kept warm. While idle, it does not keep the program from ending. */
let pool: Pool | undefined;

/** Options that are not named here are the operation's other ports, or its parameters. */
export async function perform(
  task: string,
  sources: Source[],
  options: Options & { engine?: string; growMask?: number },
): Promise<Result> {
  const { engine, seed = DEFAULT_SEED, settings, signal, onProgress, growMask = 0, ...rest } = options;
  const operation = operationOf(task, engine);
  const [[firstName, firstPort], ...otherPorts] = Object.entries(operation.inputs);
  const { min, max } = pictureCount(firstPort);
  if (sources.length < min || sources.length > max) {
    throw new UsageError(`${task} takes ${min} to ${max} ${firstName}, not ${sources.length}.`);
  }
  if (!Number.isInteger(seed) || seed < 0 || seed > MAX_SEED) {
    throw new UsageError(`The seed is a whole number from 0 to ${MAX_SEED}, not ${seed}.`);
  }
  if (growMask !== 0 && (task !== 'heal' || !(Math.abs(growMask) <= MAX_MASK_GROWTH))) {
    throw new UsageError(
      `growMask is for heal, and takes up to ${MAX_MASK_GROWTH} pixels either way, not ${growMask}.`,
    );
  }
  const given: Record<string, unknown> = Object.fromEntries(
    Object.entries(rest).filter(([, value]) => value !== undefined),
  );
  const values = {
    ...settings,
    ...Object.fromEntries(Object.entries(given).filter(([name]) => !(name in operation.inputs))),
  };
  if (typeof values.tile === 'boolean') values.tile = values.tile ? 'both' : 'none';
  const parameters = parseParameters(operation, values);

  const runner = (pool ??= new Pool());
  const notices: string[] = [];
  const read = (source: unknown, label: string) => readSource(runner, source, label, notices);
  const pictures: Record<string, Picture[]> = {
    [firstName]: await Promise.all(sources.map((source, index) => read(source, `picture ${index + 1}`))),
  };
  // Pictures come first, as each mask is scaled to the picture that it lies over.
  const ports = otherPorts.filter(([name]) => name in given);
  for (const [name, port] of ports) if (port.kind !== 'mask') pictures[name] = [await read(given[name], name)];
  const masks: Record<string, Raster> = {};
  for (const [name, port] of ports) {
    if (port.kind !== 'mask') continue;
    const [over] = port.over.flatMap((target) => pictures[target] ?? []);
    const fitted = await runner.run('readMask', {
      raster: await read(given[name], name),
      over,
      name: `The ${name}`,
      mayCoverMost: port.mayCoverMost,
    });
    notices.push(...fitted.notices);
    masks[name] = fitted.mask;
  }
  if (growMask)
    masks.mask = await runner.run('growHole', { mask: masks.mask, photo: pictures.photo[0], pixels: growMask });

  const recipe = { operation: operation.id, pictures, masks, parameters, seed };
  const drawn = await runner.run('operate', recipe, { signal, onProgress }).catch((error: unknown) => {
    signal?.throwIfAborted();
    throw error;
  });
  return createResult(runner, drawn.picture, pictures[firstName], reportFigures(drawn.figures), [
    ...notices,
    ...drawn.notices,
  ]);
}

function operationOf(task: string, engine: string | undefined): Operation {
  const operations = operationsFor(task);
  const operation = operations.find(({ id }) => engine === undefined || engineOf(id) === engine);
  if (operation) return operation;
  const engines = operations.map(({ id }) => engineOf(id)).join(', ');
  throw new UsageError(`${task} has no engine "${engine}". Use one of ${engines}.`);
}
