import type { Command } from 'commander';

export function defineStudio(program: Command): void {
  program.action(() => program.help());
}
