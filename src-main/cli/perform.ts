import { dirname, join } from 'node:path';
import { rolesIn } from '#core/image/packings';
import type { MapSet } from '#core/image/materials';
import { reportFigures } from '#core/operations/figures';
import { UsageError } from '#core/runtime/errors';
import type { ExportFormat } from '../codecs/formats';
import { mapFileName, stemOf } from '../files/names';
import type { CommonFlags } from './flags';
import { inheritFrom } from './originals';
import type { NamedSet } from './inputs';
import { targetOf, type MaterialFlags } from './material-flags';
import {
  besideOutput,
  checkOutputs,
  identityOf,
  outputFormat,
  repackedPaths,
  writeBeside,
  writePicture,
} from './output';
import { pathsOfRequest, readRequest, type StepRequest } from './request';
import type { Terminal } from './terminal';

/** Besides these, there is a flag for each port and parameter. */
export interface TaskFlags extends CommonFlags, MaterialFlags, Record<string, unknown> {
  seed: number;
  project?: string;
  weights?: boolean;
  fillOnly?: boolean;
  growMask?: number;
  format?: ExportFormat;
}

/**
 * Reads, draws and writes one step, and gives the report. Whatever can be refused is refused before drawing.
 * A batch passes `onProgress`. The figures are then only reported, and not printed.
 */
export async function perform(
  terminal: Terminal,
  request: StepRequest,
  flags: TaskFlags,
  onProgress?: (fraction: number) => void,
) {
  const { output } = flags;
  if (output) await checkPlannedOutputs(request, output, flags);
  else if (flags.weights || flags.for) throw new UsageError('--weights and --for write files beside -o. Give -o too.');
  const addToProject = flags.project ? await prepareProject(flags.project, terminal) : undefined;

  const { recipe, files } = await readRequest(terminal, request);
  const inherited = await inheritFrom(terminal, Object.values(files)[0] ?? [], flags);
  const drawn = await terminal.runner.run('operate', recipe, {
    onProgress: onProgress ?? ((fraction) => terminal.progress(fraction)),
  });
  // A mix's layers are larger than its files, which have yet to be encoded.
  drawn.liveState = undefined;
  if (!onProgress) terminal.runner.forget?.();
  if (!onProgress) terminal.showFigures(drawn.figures);
  // In a batch, a notice must say which photo it is about.
  const subject = onProgress ? `${pathsOfRequest(request)[0]}: ` : '';
  terminal.notice(...drawn.notices.map((notice) => subject + notice));
  const { picture: result } = drawn;
  const picture = flags.fillOnly ? await terminal.runner.run('isolateFill', { recipe, result }) : result;
  // Maps that the step has made are known only now, and are checked as they are written.
  const inputs = output ? await protectedInputs(request, output) : [];
  // The project first, as `-o` may lie in its new folder. If that fails, the drawing is still not lost.
  const adding = addToProject ? addToProject({ recipe, files, drawn }) : undefined;
  await adding?.catch(() => {});
  const named = Object.values(flags.maps ? files : request.pictures)[0] ?? [];
  const mapPaths = output ? mapPathsOf(named, output, flags) : {};
  const encoding = { mapPaths, for: flags.for, inputs, quality: flags.compression, ...inherited };
  const outputs = output ? await writePicture(terminal, picture, output, encoding) : [];
  if (output && flags.weights) {
    const { exportWeights } = await import('../materials/export');
    const mix = { size: picture, textures: named.length, ratios: recipe.parameters.ratios, map: drawn.origins?.map };
    outputs.push(...(await writeBeside(output, await exportWeights(terminal.runner, stemOf(output), mix), inputs)));
  }
  const project = await adding;

  const { operation, parameters, seed } = recipe;
  const { width, height } = picture;
  return { operation, parameters, seed, width, height, ...reportFigures(drawn.figures), outputs, project };
}

/** The code for projects is loaded only when there is one. */
async function prepareProject(path: string, { runner }: Terminal) {
  const projectStep = await import('./project-step');
  return projectStep.prepareProject(path, runner);
}

/** The maps that are not simply named after `-o` and their role. */
function mapPathsOf(sets: (NamedSet | MapSet<{ name: string }>)[], output: string, flags: TaskFlags) {
  if (!flags.maps)
    return repackedPaths(
      output,
      sets.filter((set) => !('bundle' in set)),
    );
  const maps = Object.entries<string | { name: string }>(sets[0].maps);
  return Object.fromEntries(
    maps.map(([role, map]) => [role, besideOutput(output, typeof map === 'string' ? map : map.name)]),
  );
}

/** Naming the first picture with `-o` is an edit in place. Overwriting any other input is taken for a mistake. */
async function protectedInputs(request: StepRequest, output: string): Promise<string[]> {
  const { lead } = Object.values(request.pictures).flat().at(0) ?? {};
  const isInPlace = lead !== undefined && (await identityOf(lead)) === (await identityOf(output));
  return pathsOfRequest(request).filter((path) => !isInPlace || path !== lead);
}

/** Checks the outputs as far as the names of the inputs foretell them. */
async function checkPlannedOutputs(request: StepRequest, output: string, flags: TaskFlags): Promise<void> {
  const target = targetOf(output, flags);
  const format = target === 'gltf' ? 'png' : outputFormat(output);
  if (format === 'jpeg' && flags.fillOnly) {
    throw new UsageError('--fill-only needs transparency, which JPEG lacks. Give -o a .png or a .tif.');
  }
  const sets = Object.values(request.pictures)[0] ?? [];
  const roles = Object.keys(sets[0]?.maps ?? {});
  let paths: string[];
  if (target) {
    const { namesForTarget } = await import('../materials/export');
    const names = namesForTarget([sets[0]?.role ?? 'color', ...roles], { target, stem: stemOf(output), format });
    paths = names.map((name) => join(dirname(output), name));
  } else {
    const unpacked = flags.maps ? [] : [...new Set(roles.flatMap(rolesIn))].map((role) => mapFileName(output, role));
    paths = [output, ...unpacked, ...Object.values(mapPathsOf(sets, output, flags))];
  }
  await checkOutputs(paths, await protectedInputs(request, output));
}
