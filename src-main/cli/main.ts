import { Command, CommanderError } from 'commander';
import { messageOf, UsageError } from '#core/runtime/errors';
import { version } from '../../package.json';
import { COMMANDS } from './commands';
import { fillOptionalValues } from './flags';
import { addExamples, HELP_STYLE } from './help';
import { defineStudio } from './studio';
import { defineTask } from './task';
import { printable } from './terminal';
import { expandWildcards } from './wildcards';

/** The commands that are not made from a task's declarations alone. Each is loaded only when it is called. */
const OWN_COMMANDS: Record<string, (() => Promise<(command: Command) => void>) | undefined> = {
  automaton: async () => (await import('./automaton')).defineAutomaton,
  fractal: async () => (await import('./fractal')).defineFractal,
  graph: async () => (await import('./graph')).defineGraph,
  sweep: async () => (await import('./sweep')).defineSweep,
  learn: async () => (await import('./learn')).defineLearn,
  convert: async () => (await import('./convert')).defineConvert,
  run: async () => (await import('./run')).defineRun,
};

/** Gives the exit code: 0, 2 for a usage error, or 1 for any other failure. */
export async function main(args: string[]): Promise<number> {
  try {
    const program = await createProgram(args[0] === 'help' ? args[1] : args[0]);
    const command = program.commands.find((candidate) => candidate.name() === args[0]) ?? program;
    await program.parseAsync(expandWildcards(command, fillOptionalValues(command, args)), { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(`mottle: ${printable(messageOf(error))}`);
    if (process.env.MOTTLE_DEBUG) console.error(error);
    return error instanceof UsageError ? 2 : 1;
  }
}

/** Only the command that is called gets its flags, as making them all would slow every start. */
async function createProgram(called: string | undefined): Promise<Command> {
  const program = new Command('mottle')
    .description('An offline texture studio. Without a command, it opens the window.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureHelp(HELP_STYLE)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'mottle:')) })
    .showHelpAfterError('Add --help to see what it takes.');
  for (const [name, { summary }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name !== called) continue;
    const define = await OWN_COMMANDS[name]?.();
    if (define) define(command);
    else await defineTask(command, name);
    addExamples(command);
  }
  defineStudio(program);
  return program;
}
