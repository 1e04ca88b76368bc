import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { TASKS } from '#core/operations/tasks';
import { InputError, UsageError } from '#core/runtime/errors';
import { printable } from './terminal';

export interface StudioFlags {
  browser?: boolean;
  port?: number;
  open: boolean;
  threads?: number;
}

export async function openStudio(program: Command, flags: StudioFlags): Promise<void> {
  const project = projectOf(program);
  const { port, threads } = flags;
  if (!flags.browser && port === undefined && flags.open) {
    const { runWindow } = await import('../desktop/launcher/launch');
    // Only `npm start` sets this. The command itself never uses the network.
    const mayDownload = process.env.MOTTLE_DOWNLOAD_ELECTRON === '1';
    const outcome = await runWindow({ project, threads, mayDownload, say });
    if ('code' in outcome) return void (process.exitCode = outcome.code);
    say(`${outcome.obstacle}, so the studio opens in a browser.`);
  }
  const { runBrowserHost } = await import('../browser/host');
  process.exitCode = await runBrowserHost({ project, threads, port, show: flags.open, say });
}

function say(line: string): void {
  console.error(`mottle: ${printable(line)}`);
}

/** The first word is a project if it exists, and otherwise may be a mistyped command. */
function projectOf(program: Command): string | undefined {
  const [first, ...rest] = program.args;
  if (first === undefined) return undefined;
  if (first.startsWith('-')) throw unknownOption(program, first);
  if (!existsSync(first)) {
    const command = commandTitled(first) ?? suggestionFor(program, first);
    if (command) throw new UsageError(`There is no command or project '${first}'. Did you mean ${command}?`);
    if (rest.length > 0 || /^[a-z]+$/.test(first)) {
      throw new UsageError(`There is no command or project '${first}'. Add --help to see the commands.`);
    }
    throw new InputError(`Cannot open ${first}: it does not exist. Check the name, or leave it out to start afresh.`);
  }
  const option = rest.find((word) => word.startsWith('-'));
  if (option) throw unknownOption(program, option);
  if (rest.length > 0)
    throw new UsageError(`The studio opens one project, and '${rest[0]}' is a second. Leave it out.`);
  return resolve(first);
}

/** The window calls some tasks by other names: Straighten is `rectify`. */
function commandTitled(word: string): string | undefined {
  return Object.keys(TASKS).find((task) => TASKS[task].title.toLowerCase() === word.toLowerCase());
}

function unknownOption(program: Command, option: string): UsageError {
  const meant = suggestionFor(program, option);
  const advice = meant ? `Did you mean ${meant}?` : 'A command goes before its options. Add --help to see both.';
  return new UsageError(`The studio has no option '${option}'. ${advice}`);
}

/**
 * The command or option that `word` may be a misspelling of. Commander suggests one only when it rejects a word, and
 * the real program accepts any, so this parses it with a strict copy.
 */
function suggestionFor(program: Command, word: string): string | undefined {
  let message = '';
  const strict = new Command().exitOverride().configureOutput({ writeErr: (text) => (message += text) });
  if (word.startsWith('-')) for (const { long } of program.options) strict.option(String(long));
  else for (const command of program.commands) strict.command(command.name());
  try {
    strict.parse([word.toLowerCase()], { from: 'user' });
    return word.toLowerCase();
  } catch {
    return /\(Did you mean (.+)\?\)/.exec(message)?.[1];
  }
}
