import { reportFigures } from '#core/operations/figures';
import { UsageError } from '#core/runtime/errors';
import type { ExportFormat } from '../codecs/formats';
import { mapFileName } from '../files/names';
import type { CommonFlags } from './flags';
import { inheritFrom } from './originals';
import { besideOutput, checkOutputs, outputFormat, writePicture } from './output';
import { pathsOfRequest, readRequest, type StepRequest } from './request';
import type { Terminal } from './terminal';

/** Besides these, there is a flag for each port and parameter. */
export interface TaskFlags extends CommonFlags, Record<string, unknown> {
  seed: number;
  project?: string;
  maps?: string[];
  materials?: boolean;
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
  const mapPaths = output ? await planOutputs(request, output, flags) : {};
  const addToProject = flags.project ? await prepareProject(flags.project, terminal) : undefined;

  const { recipe, files } = await readRequest(terminal, request);
  const inherited = await inheritFrom(terminal, Object.values(files)[0] ?? [], flags);
  const drawn = await terminal.runner.run('operate', recipe, {
    onProgress: onProgress ?? ((fraction) => terminal.progress(fraction)),
  });
  if (!onProgress) terminal.showFigures(drawn.figures);
  // In a batch, a notice must say which photo it is about.
  const subject = onProgress ? `${pathsOfRequest(request)[0]}: ` : '';
  terminal.notice(...drawn.notices.map((notice) => subject + notice));
  const { picture: result } = drawn;
  const picture = flags.fillOnly ? await terminal.runner.run('isolateFill', { recipe, result }) : result;
  // Maps that the step has made are known only now.
  const newRoles = Object.keys(picture.maps ?? {}).filter((role) => !(role in mapPaths));
  if (output) {
    const newPaths = newRoles.map((role) => mapFileName(output, role));
    await checkOutputs(newPaths, [...pathsOfRequest(request), output, ...Object.values(mapPaths)]);
  }
  // The project first, as `-o` may lie in its new folder. If that fails, the drawing is still not lost.
  const adding = addToProject ? addToProject({ recipe, files, drawn }) : undefined;
  await adding?.catch(() => {});
  const encoding = { mapPaths, quality: flags.compression, ...inherited };
  const outputs = output ? await writePicture(terminal, picture, output, encoding) : [];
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

/** Checks the outputs, and gives the path of each map. */
async function planOutputs(request: StepRequest, output: string, flags: TaskFlags): Promise<Record<string, string>> {
  if (outputFormat(output) === 'jpeg' && flags.fillOnly) {
    throw new UsageError('--fill-only needs transparency, which JPEG lacks. Give -o a .png or a .tif.');
  }
  const { lead, maps = {} } = Object.values(request.pictures).flat().at(0) ?? {};
  const pathOf = (role: string) => (flags.maps ? besideOutput(output, maps[role]) : mapFileName(output, role));
  const mapPaths = Object.fromEntries(Object.keys(maps).map((role) => [role, pathOf(role)]));
  // Naming the first picture with `-o` is an edit in place. Overwriting any other input is taken for a mistake.
  const others = pathsOfRequest(request).filter((path) => path !== lead);
  await checkOutputs([output], others);
  await checkOutputs(Object.values(mapPaths), [...pathsOfRequest(request), output]);
  return mapPaths;
}
