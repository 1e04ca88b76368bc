import type { Command } from 'commander';
import { numberInRange } from './flags';
import type { StudioFlags } from './open-studio';

export function defineStudio(program: Command): void {
  program
    .usage('[project] [options]\n       mottle <command> [options]')
    .argument('[project]', "a project's folder, or its project.mottle")
    .option('--browser', 'use a web browser as the window, and print its address')
    .option('--port <number>', 'as --browser, on this port and not on any free one', numberInRange(0, 65535, true))
    .option('--no-open', 'as --browser, but only print the address')
    .option('--threads <count>', 'how many threads may work', numberInRange(1, 256, true))
    .helpCommand('help [command]', "Show a command's options.")
    // What follows a mistyped command is not worth an error of its own.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (_project: unknown, flags: StudioFlags) => {
      const { openStudio } = await import('./open-studio');
      await openStudio(program, flags);
    });
}
