import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { MAX_BASE, MIN_BASE } from '#core/generators/fractal/address';
import { FRACTAL_KINDS, type FractalKind } from '#core/generators/fractal/description';
import { MAX_INFERRED_COLOURS, MAX_WRITTEN_STATES, DEFAULT_INFERRED_STATES } from '#core/generators/fractal/limits';
import { parseExpression } from '#core/generators/fractal/text/expression';
import { FRACTAL_EXTENSIONS, readFractalFile, writeFractalFile } from '#core/generators/fractal/text/file';
import { TextError } from '#core/generators/fractal/text/tokens';
import engines from '#core/operations/fractal/engines';
import { fractalParameters, type FractalParameters } from '#core/operations/fractal/task';
import { pickOperation } from '#core/operations/tasks';
import { UsageError } from '#core/runtime/errors';
import { formatOfPath } from '../codecs/formats';
import { writeExport } from '../files/export';
import { readTextFile } from '../files/text';
import { addCommonFlags, addProjectFlag, addSeedFlag, checkDestination, numberInRange } from './flags';
import { readFile } from './inputs';
import { addOperationFlags, readOperationFlags } from './operation-flags';
import { checkOutputs, outputFormat } from './output';
import { perform, type TaskFlags } from './perform';
import { listPresets, presetUnlessFile } from './presets';
import { printable, Terminal } from './terminal';

interface FractalFlags extends TaskFlags {
  text?: string;
  regex?: string;
  base?: number;
  infer?: string;
  states?: number;
  colours?: number;
  to?: FractalKind;
}

/** The pattern before the flags change it. */
interface BasePattern {
  parameters: Record<string, unknown>;
  operation?: string;
  seed?: number;
  file?: string;
  agreement?: number;
}

export function defineFractal(command: Command): void {
  const states = `with --infer: the most states (1 to ${MAX_WRITTEN_STATES}; default: ${DEFAULT_INFERRED_STATES})`;
  const colours = `with --infer: the most colours (2 to ${MAX_INFERRED_COLOURS}; default: auto)`;
  command
    .argument('[pattern]', "a preset's name, or a .fractal file")
    .option('--regex <expression>', 'draw in black the addresses that match a regular expression')
    .option(
      '--base <M>',
      `with --regex or --infer: each square divides into M by M (${MIN_BASE} to ${MAX_BASE}; default: 2, or as suits the picture)`,
      numberInRange(MIN_BASE, MAX_BASE, true),
    )
    .option('--infer <picture>', 'find an automaton that draws a picture')
    .option('--states <count>', states, numberInRange(1, MAX_WRITTEN_STATES, true))
    .option('--colours <count>', colours, numberInRange(2, MAX_INFERRED_COLOURS, true))
    .addOption(new Option('--to <kind>', 'convert the rules; without -o, they are printed').choices(FRACTAL_KINDS));
  addCommonFlags(command, 'the file to write: a picture, or the rules as a .fractal');
  addSeedFlag(command);
  addProjectFlag(command);
  addOperationFlags(command, engines);

  command.action(async (pattern: string | undefined, flags: FractalFlags) => {
    checkChoices(pattern, flags);
    const explicit = await readOperationFlags(engines, flags);
    return Terminal.run(flags, async (terminal) => {
      const { output, project, json, to } = flags;
      const asText = output !== undefined && isText(output);
      if (output) await checkOutputs([output], [pattern ?? flags.infer ?? []].flat());
      const source = await readSource(terminal, pattern, flags);
      const parameters = withFlags(source, explicit.parameters, flags);
      if (to && !flags.infer) {
        parameters.text = await terminal.runner.run('convertFractal', { text: parameters.text, to });
      }
      const isExplicit = (name: string) => command.getOptionValueSource(name) === 'cli';
      const operation =
        source.operation && !isExplicit('engine') ? pickOperation(engines, source.operation) : explicit.operation;
      const seed = isExplicit('seed') ? flags.seed : (source.seed ?? flags.seed);
      const request = {
        operation,
        parameters,
        seed,
        pictures: {},
        masks: {},
        documents: source.file ? [source.file] : [],
      };

      const shouldDraw = project || (output ? !asText : json && !to);
      const report = shouldDraw
        ? await perform(terminal, request, { ...flags, output: asText ? undefined : output })
        : { operation: operation.id, parameters, seed, outputs: [] };
      if (asText) await writeExport(output, writeFractalFile(parameters));
      else if (!shouldDraw && !json)
        console.log(printable(writeFractalFile(parameters).replaceAll('\t', ' ').trimEnd()));
      return { ...report, agreement: source.agreement, ...(asText && { outputs: [output] }) };
    });
  });
}

function isText(path: string): boolean {
  return FRACTAL_EXTENSIONS.includes(extname(path).slice(1).toLowerCase());
}

function checkChoices(pattern: string | undefined, flags: FractalFlags): void {
  const { text, regex, infer, base, output } = flags;
  if ([pattern, text, regex, infer].filter((given) => given !== undefined).length > 1) {
    throw new UsageError('Give just one of a preset or file, --text, --regex and --infer.');
  }
  if ((pattern ?? text) !== undefined && base) {
    throw new UsageError('--base is for --regex and --infer. Other rules have a base of their own.');
  }
  const stray = ['states', 'colours'].find((name) => flags[name] !== undefined && infer === undefined);
  if (stray) throw new UsageError(`--${stray} is for --infer. Leave it out.`);
  if (output && !isText(output)) outputFormat(output);
  const hasPattern = (pattern ?? text ?? regex) !== undefined;
  if (hasPattern && !flags.to) checkDestination(flags);
}

/** Explicit flags override the source. An explicit `--depth` draws one pixel a cell, whatever size a preset has. */
function withFlags(source: BasePattern, explicit: Record<string, unknown>, flags: FractalFlags): FractalParameters {
  // `--text` is the source itself, which has its settings taken out by now.
  const given = Object.entries(explicit).filter(([name]) => name !== 'text' && flags[name] !== undefined);
  // Commander turns the null of "auto" into '', which reaches no parameter.
  const cleared = [flags.depth !== undefined && 'size', ...['size', 'depth'].filter((name) => flags[name] === '')];
  const kept = Object.entries(source.parameters).filter(([name]) => !cleared.includes(name));
  return fractalParameters.parse(Object.fromEntries([...kept, ...given]));
}

async function readSource(terminal: Terminal, pattern: string | undefined, flags: FractalFlags): Promise<BasePattern> {
  if (flags.regex !== undefined) return { parameters: { text: textOfRegex(flags.regex, flags.base ?? 2) } };
  if (flags.text !== undefined) return { parameters: { ...readFractalFile(flags.text) } };
  if (flags.infer !== undefined) return infer(terminal, flags.infer, flags);
  if (!pattern) throw new UsageError(`Give a preset, a file, --regex or --infer. ${await listPresets('fractal')}`);
  const preset = await presetUnlessFile('fractal', pattern);
  if (preset) return preset;
  if (formatOfPath(pattern)) throw new UsageError(`${pattern} is a picture. To find its rules, give it to --infer.`);
  return { parameters: { ...(await readTextFile(pattern, readFractalFile)) }, file: pattern };
}

function textOfRegex(regex: string, base: number): string {
  try {
    parseExpression({ text: regex, from: 0, to: regex.length }, base);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    throw new UsageError(`--regex, character ${error.span.from + 1}: ${error.reason}`);
  }
  return `expression\nbase ${base}\ncolour 1: ${regex.replace(/\s+/g, ' ')}\n`;
}

async function infer(terminal: Terminal, file: string, flags: FractalFlags): Promise<BasePattern> {
  const { to: kind = 'automaton', states: maxStates = DEFAULT_INFERRED_STATES, base, colours } = flags;
  const { raster } = await readFile(terminal, file);
  const { agreement, ...parameters } = await terminal.runner.run(
    'inferFractal',
    { raster, kind, maxStates, base, colours },
    { onProgress: (fraction) => terminal.progress(fraction) },
  );
  if (agreement < 1) {
    const remedy = maxStates < MAX_WRITTEN_STATES ? ' For more, raise --states.' : '';
    terminal.notice(`The rules get ${Math.floor(100 * agreement)}% of the cells right.${remedy}`);
  }
  return { parameters, file, agreement };
}
