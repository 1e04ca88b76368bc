import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import engines from '#core/operations/automaton/engines';
import { automatonCells, MAX_FRAMES, MAX_STEPS, DEFAULT_ANIMATION } from '#core/operations/automaton/cells';
import { InputError, messageOf, UsageError } from '#core/runtime/errors';
import { formatOfPath } from '../codecs/formats';
import { writeExport } from '../files/export';
import { readTextFile } from '../files/text';
import { addCommonFlags, addProjectFlag, addSeedFlag, checkDestination, numberInRange } from './flags';
import { addOperationFlags, readOperationFlags } from './operation-flags';
import { checkOutputs } from './output';
import { perform, type TaskFlags } from './perform';
import { presetUnlessFile } from './presets';
import type { StepRequest } from './request';
import { Terminal } from './terminal';

type AutomatonFlags = TaskFlags & { rule?: string; from?: number; frames?: number; fps?: number };

export function defineAutomaton(command: Command): void {
  command.argument(
    '[pattern]',
    'a pattern to start from (.rle, .cells or .lif, gzipped or not), or the name of a preset',
  );
  addCommonFlags(command, 'a picture, an .rle, or an animated .webp or .gif');
  addSeedFlag(command);
  addProjectFlag(command);
  const { frames, fps } = DEFAULT_ANIMATION;
  command
    .option('--from <step>', "the step of an animation's first frame (default: 0)", numberInRange(0, MAX_STEPS, true))
    .option(
      '--frames <count>',
      `at most so many; 1 gives a still (default: ${frames})`,
      numberInRange(1, MAX_FRAMES, true),
    )
    .option('--fps <count>', `frames a second in an animation (default: ${fps})`, numberInRange(1, 50));
  addOperationFlags(command, engines);

  command.action(async (source: string | undefined, flags: AutomatonFlags) => {
    checkDestination(flags);
    const kind = kindOfOutput(flags);
    const request = await buildRequest(source, flags, command.getOptionValueSource('seed') === 'cli');
    const { output } = flags;
    if (kind === 'picture' || !output) return Terminal.run(flags, (terminal) => perform(terminal, request, flags));
    // Naming the pattern itself with `-o` advances it in place.
    const others = request.documents.filter((path) => kind !== 'rle' || path !== source);
    await checkOutputs([output], others);
    return Terminal.run(flags, async (terminal) => {
      const { operation, parameters, seed } = request;
      const { content, ...figures } = await (kind === 'rle'
        ? encodeRle(terminal, request)
        : encodeFrames(terminal, request, kind, flags));
      const added = flags.project ? await perform(terminal, request, { ...flags, output: undefined }) : undefined;
      await writeExport(output, content);
      return { operation: operation.id, parameters, seed, ...figures, outputs: [output], project: added?.project };
    });
  });
}

function kindOfOutput({ output, from, frames, fps }: AutomatonFlags) {
  const ending = extname(output ?? '').toLowerCase();
  if (ending === '.gif') return 'gif';
  if (ending === '.webp') return frames === 1 ? 'picture' : 'webp';
  if ((from ?? frames ?? fps) !== undefined) {
    throw new UsageError('--from, --frames and --fps are for an animation. Give -o a .webp or a .gif.');
  }
  if (ending === '.rle') return 'rle';
  if (!output || formatOfPath(output)) return 'picture';
  throw new UsageError(
    `-o ${output} does not end in a format that Mottle writes. Use .png, .tif, .rle, .webp or .gif.`,
  );
}

async function buildRequest(
  source: string | undefined,
  flags: AutomatonFlags,
  isSeedExplicit: boolean,
): Promise<StepRequest> {
  const isTable = /\.(rule|table)$/i.test(flags.rule ?? '');
  const explicitFlags: AutomatonFlags = isTable ? { ...flags, table: flags.rule, rule: '' } : flags;
  const { parameters: fromFlags, documents } = await readOperationFlags(engines, explicitFlags);
  const explicit = Object.keys(automatonCells.parameters.shape).filter((name) => explicitFlags[name] !== undefined);
  const { parameters: fromSource, seed, paths } = source ? await readSource(source) : { parameters: {}, paths: [] };
  const settings = automatonCells.parameters.parse({
    ...fromSource,
    // A new rule or start takes the place of a preset's.
    ...(explicit.includes('rule') && !explicit.includes('table') && { table: undefined }),
    ...(explicit.includes('table') && { rule: undefined }),
    ...(explicit.includes('start') && paths.length === 0 && { cells: undefined }),
    ...Object.fromEntries(explicit.map((name) => [name, fromFlags[name]])),
  });
  const { specOf } = await import('#core/generators/automata/spec');
  try {
    specOf(settings);
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    if (flags.rule) throw new UsageError(`--rule: ${messageOf(cause)}`, { cause });
    throw source ? new InputError(`Cannot run ${source}. ${messageOf(cause)}`, { cause }) : cause;
  }
  return {
    operation: automatonCells,
    parameters: JSON.parse(JSON.stringify(settings)),
    seed: isSeedExplicit ? flags.seed : (seed ?? flags.seed),
    pictures: {},
    masks: {},
    documents: [...documents, ...paths],
  };
}

/** A preset, or a pattern's file with the table that it names, if that lies beside it. */
async function readSource(source: string): Promise<{ parameters: object; seed?: number; paths: string[] }> {
  const preset = await presetUnlessFile('automaton', source);
  if (preset) return { ...preset, paths: [] };
  const { parsePattern } = await import('#core/generators/automata/pattern-file');
  const { cells, rule } = await readTextFile(source, (cells) => ({ cells, rule: parsePattern(cells).rule }));
  const name = /^[\w-]+(?=:|$)/.exec(rule ?? '')?.[0];
  const beside = join(dirname(source), `${name}.rule`);
  if (!name || !existsSync(beside)) return { parameters: { cells }, paths: [source] };
  const { parseTable } = await import('#core/generators/automata/rules/table');
  const table = await readTextFile(beside, (text) => {
    // Parsed here only so that an error names the file.
    parseTable(text);
    return text;
  });
  return { parameters: { cells, table }, paths: [source, beside] };
}

async function encodeRle(terminal: Terminal, { parameters, seed }: StepRequest) {
  const onProgress = (fraction: number) => terminal.progress(fraction);
  const { text, notices, ...figures } = await terminal.runner.run('listCells', { parameters, seed }, { onProgress });
  terminal.notice(...notices);
  return { content: text, ...figures };
}

async function encodeFrames(
  terminal: Terminal,
  { parameters, seed }: StepRequest,
  format: 'webp' | 'gif',
  flags: AutomatonFlags,
) {
  const { from = 0, frames: maxFrames = DEFAULT_ANIMATION.frames, fps = DEFAULT_ANIMATION.fps } = flags;
  const onProgress = (fraction: number) => terminal.progress(fraction);
  const frames = await terminal.runner.run('filmCells', { parameters, seed, from, frames: maxFrames }, { onProgress });
  const { bytes, notices } = await terminal.runner.run('animate', { frames, format, framesPerSecond: fps });
  terminal.notice(...notices);
  return { content: bytes, width: frames[0].width, height: frames[0].height, frames: frames.length };
}
