import { Command, CommanderError } from 'commander';
import { TASKS } from '#core/operations/list';
import { messageOf, UsageError } from '#core/work/errors';
import { version } from '../../package.json';
import { defineAutomaton } from './automaton';
import { defineConvert } from './convert';
import { spellOutSwitches } from './flags';
import { defineFractal } from './fractal';
import { defineGraph } from './graph';
import { addExamples, HELP_STYLE } from './help';
import { defineLearn } from './learn';
import { defineRun } from './run';
import { defineStudio } from './studio';
import { defineSweep } from './sweep';
import { defineTask } from './task';
import { printable } from './terminal';

/** Tasks that take no picture, and so have a command of their own. */
const OWN_COMMANDS: Record<string, (command: Command) => void> = {
  automaton: defineAutomaton,
  fractal: defineFractal,
  graph: defineGraph,
};

/** Gives the exit code: 0, 2 for a usage error, or 1 for any other failure. */
export async function main(args: string[]): Promise<number> {
  try {
    const program = createProgram(args[0] === 'help' ? args[1] : args[0]);
    const command = program.commands.find((candidate) => candidate.name() === args[0]) ?? program;
    await program.parseAsync(spellOutSwitches(command, args), { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(`mottle: ${printable(messageOf(error))}`);
    if (process.env.MOTTLE_DEBUG) console.error(error);
    return error instanceof UsageError ? 2 : 1;
  }
}

/** Only the command that is called gets its flags, as making them all would slow every start. */
function createProgram(called: string | undefined): Command {
  const program = new Command('mottle')
    .description('An offline texture studio. Without a command, it opens the window.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureHelp(HELP_STYLE)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'mottle:')) })
    .showHelpAfterError('Add --help to see what it takes.');
  const add = (name: string, summary: string, define: (command: Command) => void) => {
    const command = program.command(name).description(summary);
    if (name !== called) return;
    define(command);
    addExamples(command);
  };
  for (const [task, { summary }] of Object.entries(TASKS)) {
    add(task, summary, OWN_COMMANDS[task] ?? ((command) => defineTask(command, task)));
  }
  add('sweep', 'Draw the frames of a mix from one texture to another.', defineSweep);
  add('learn', 'Find the stochastic automaton that draws a pattern.', defineLearn);
  add('convert', 'Write a picture in another format.', defineConvert);
  add('run', "Compute a project's steps again.", defineRun);
  defineStudio(program);
  return program;
}
