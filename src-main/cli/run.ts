import type { Command } from 'commander';
import { addCommonFlags, addMetadataFlags } from './flags';
import { addTargetFlag } from './material-flags';
import { checkFormat, checkOutputs } from './output';
import type { RunFlags } from './run-project';
import { Terminal } from './terminal';

export function defineRun(command: Command): void {
  command
    .argument('<project>', "the project's folder, or its project.mottle")
    .option('--save', 'store the new results in the project')
    .option('--relink <files...>', 'originals from which to put back inputs that are missing from the project')
    .option('--recover', 'if project.mottle is damaged, go back to the last good save first');
  addMetadataFlags(command);
  addTargetFlag(command);
  addCommonFlags(command, "the file for the last step's result");
  command.action(async (path: string, flags: RunFlags) => {
    if (flags.output) checkFormat(flags.output, flags);
    await checkOutputs(flags.output ? [flags.output] : [], flags.relink ?? []);
    const { runProject } = await import('./run-project');
    return Terminal.run(flags, (terminal) => runProject(terminal, path, flags));
  });
}
