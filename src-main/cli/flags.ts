import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_SEED, MAX_SEED } from '#core/operations/parameters';
import { UsageError } from '#core/runtime/errors';

export interface CommonFlags {
  output?: string;
  compression?: number;
  threads?: number;
  json?: boolean;
  keepLocation?: boolean;
  stripMetadata?: boolean;
  allowLoss?: boolean;
}

export function flagOf(name: string): string {
  // Each use of the flag gives one line.
  if (name === 'lines') return '--line';
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function negatedFlag(flag: string): string {
  return flag.replace('--', '--no-');
}

export function addCommonFlags(command: Command, output = 'the file to write; its extension sets the format'): void {
  command
    .option('-o, --output <file>', output)
    .option(
      '--compression <quality>',
      'the quality of a JPEG, WebP or AVIF, from 1 to 100',
      numberInRange(1, 100, true),
    )
    .option('--threads <count>', 'how many threads may work; the result is the same', numberInRange(1, 256, true))
    .option('--json', 'print one report on stdout');
}

export function addProjectFlag(command: Command): void {
  command.option('--project <folder>', 'add this step to a project, creating it if need be');
}

export function checkDestination({ output, project, json }: CommonFlags & { project?: string }): void {
  if (!output && !project && !json)
    throw new UsageError('Say where the result goes, with -o FILE or --project FOLDER.');
}

export function addMetadataFlags(command: Command): void {
  command
    .option('--keep-location', 'keep where the photo was taken in a new file too; other metadata is kept anyway')
    .addOption(new Option('--strip-metadata', 'write no date, author or other metadata').conflicts('keepLocation'))
    .option('--allow-loss', 'replace the original even if something is lost, such as further pages or a gain map');
}

/** Where it makes no difference it is still accepted, so that a script can give it to every command. */
export function addSeedFlag(command: Command, matters = true): void {
  const option = new Option('--seed <number>', 'another seed gives another result');
  command.addOption(
    option
      .argParser(numberInRange(0, MAX_SEED, true))
      .default(DEFAULT_SEED)
      .hideHelp(!matters),
  );
}

/** A parser for a flag's value. */
export function numberInRange(min: number, max: number, integer = false): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (value >= min && value <= max && (!integer || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${integer ? 'whole ' : ''}number from ${min} to ${max}.`);
  };
}

/** Stops a flag with an optional value from taking a path: `--tile moss.png` becomes `--tile=both moss.png`. */
export function fillOptionalValues(command: Command, args: string[]): string[] {
  return args.map((word, i) => {
    const preset: unknown = command.options.find(({ long, optional }) => optional && long === word)?.presetArg;
    return preset && /[./\\]/.test(args[i + 1] ?? '') ? `${word}=${preset}` : word;
  });
}

/** Stricter than `Number`, which reads '' as 0 and '0x10' as 16. */
export function toNumber(text: string): number {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
}
