import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { MAX_MASK_GROWTH } from '#core/image/limits';
import { pictureCount, type Operation, type Port } from '#core/operations/operation';
import { loadOperations } from '#core/operations/tasks';
import { UsageError } from '#core/runtime/errors';
import { EXPORT_FORMATS } from '../codecs/formats';
import { groupByFolder, isPictureName } from '../files/bundles';
import {
  addCommonFlags,
  addMetadataFlags,
  addProjectFlag,
  addSeedFlag,
  checkDestination,
  flagOf,
  numberInRange,
} from './flags';
import { isFolder } from './inputs';
import { maskFor } from './mask-folder';
import { addMaterialFlags } from './material-flags';
import { findSet, withRoles } from './material-sets';
import { addOperationFlags, readOperationFlags } from './operation-flags';
import { perform, type TaskFlags } from './perform';
import type { StepRequest } from './request';
import { Terminal } from './terminal';

/** A task's command, made from the declarations of its engines. */
export async function defineTask(command: Command, task: string): Promise<void> {
  const operations = await loadOperations(task);
  const [[name, first], ...others] = portsOf(operations);
  const fewest = Math.min(...operations.map(({ inputs }) => pictureCount(inputs[name]).min));
  const argument = first.kind === 'pictures' ? `${name}...` : name;
  command.argument(fewest === 0 ? `[${argument}]` : `<${argument}>`, first.description);
  for (const [name, port] of others) {
    const orFolder = port.kind === 'mask' ? ' A folder gives each photo the mask of its name.' : '';
    command.option(`${flagOf(name)} <file>`, port.description + orFolder);
    if (port.kind === 'mask') command.option(flagOf(invertFlag(name)), `read ${flagOf(name)} the other way round`);
  }
  if (fewest <= 1) command.option('--maps <files...>', "a material's other maps, written beside -o");
  addMaterialFlags(command);
  if (operations.some(({ canSweep }) => canSweep)) {
    command.option('--weights', 'also write where each texture lies, as grey maps and as splat maps');
  }
  addMetadataFlags(command);
  addCommonFlags(command);
  addSeedFlag(command, !operations.every(({ ignoresSeed }) => ignoresSeed));
  addProjectFlag(command);
  if (task === 'heal') {
    command.option(
      '--grow-mask <pixels>',
      "widen the hole, to take in an object's soft edge; a negative number narrows it",
      numberInRange(-MAX_MASK_GROWTH, MAX_MASK_GROWTH, true),
    );
    command.option('--fill-only', 'write the fill alone, on transparency');
    command.addOption(new Option('--format <format>', 'for a folder of photos: what to write').choices(EXPORT_FORMATS));
  }
  addOperationFlags(command, operations);

  command.action(async (positional: string | string[] = [], flags: TaskFlags) => {
    const named = [positional].flat();
    // A pattern such as `bricks_*` names a material once for each of its maps.
    const paths = flags.materials ? withoutOtherMaps(named) : named;
    if (task === 'heal' && !flags.materials && (await isFolder(paths[0]))) {
      const { healFolder } = await import('./batch');
      return healFolder(paths[0], flags, (photo, masks) => buildRequest(task, [photo], { ...flags, ...masks }));
    }
    if (flags.format) throw new UsageError('--format is for a folder of photos. The ending of -o sets the format.');
    const request = await buildRequest(task, paths, flags);
    checkDestination(flags);
    return Terminal.run(flags, (terminal) => perform(terminal, request, flags));
  });
}

export async function buildRequest(task: string, paths: string[], flags: TaskFlags): Promise<StepRequest> {
  const operations = await loadOperations(task);
  const { operation, parameters, documents } = await readOperationFlags(operations, flags);
  const [[firstName], ...others] = portsOf(operations);
  const { min, max } = pictureCount(operation.inputs[firstName]);
  if (paths.length < min || paths.length > max) {
    throw new UsageError(`${task} takes ${min} to ${max} ${firstName}, not ${paths.length}.`);
  }
  const { ratios } = parameters;
  if (Array.isArray(ratios) && ratios.length !== paths.length) {
    throw new UsageError(`--ratios needs a number for each of the ${paths.length} ${firstName}, not ${ratios.length}.`);
  }
  if (Array.isArray(ratios) && !ratios.some(Boolean)) {
    throw new UsageError('--ratios are all 0, so there is nothing to mix. Raise at least one.');
  }
  if (flags.maps && (flags.materials || paths.length !== 1)) {
    throw new UsageError('--maps names the maps of one picture. For several pictures, use --materials instead.');
  }
  const pictures = { [firstName]: await Promise.all(paths.map((path) => findSet(path, flags))) };
  const masks: StepRequest['masks'] = {};
  for (const [name, port] of others) {
    const path = flags[name];
    const invert = flags[invertFlag(name)] === true;
    if (typeof path !== 'string') {
      if (invert) throw new UsageError(`${flagOf(invertFlag(name))} needs ${flagOf(name)} FILE.`);
    } else if (!(name in operation.inputs)) {
      throw new UsageError(
        `${flagOf(name)} does not apply to ${operation.id}. Leave it out, or choose another --engine.`,
      );
    } else if (port.kind === 'mask') masks[name] = { path: await maskFor(paths[0], path), invert };
    else pictures[name] = [await findSet(path, { role: flags.role, materials: flags.materials || !!flags.maps })];
  }
  const sets = withRoles(Object.values(pictures).flat(), flags);
  for (const [name, { length }] of Object.entries(pictures)) pictures[name] = sets.splice(0, length);
  return { operation, parameters, seed: flags.seed, pictures, masks, documents, growMask: flags.growMask };
}

function withoutOtherMaps(paths: string[]): string[] {
  const sets = groupByFolder(
    paths.filter((path) => isPictureName(basename(path))),
    String,
  );
  const others = sets.flatMap(({ maps, spare = [] }) => [...Object.values(maps), ...spare]);
  return paths.filter((path) => !others.includes(path) || sets.some(({ lead }) => lead === path));
}

function portsOf(operations: readonly Operation[]): [string, Port][] {
  return Object.entries(Object.assign({}, ...operations.map(({ inputs }) => inputs)));
}

function invertFlag(port: string): string {
  return `invert${port[0].toUpperCase()}${port.slice(1)}`;
}
