import { existsSync, readdirSync } from 'node:fs';
import type { Command } from 'commander';

/**
 * Expands `*` and `?` in the names of input files, which Windows' shells leave to the program. A word that matches
 * nothing stays as it is, and so do the values of other flags, such as a regular expression.
 */
export function expandWildcards(command: Command, args: string[], platform = process.platform): string[] {
  if (platform !== 'win32') return args;
  return args.flatMap((word, i) => {
    const flag = command.options.find(({ long, short }) => i > 0 && [long, short].includes(args[i - 1]));
    const isInput = !flag?.required || (/<files?\b/.test(flag.flags) && flag.long !== '--output');
    const matches = isInput && !word.startsWith('-') ? filesMatching(word) : [];
    return matches.length > 0 ? matches : word;
  });
}

function filesMatching(pattern: string): string[] {
  const folder = /^.*[/\\:]/s.exec(pattern)?.[0] ?? '';
  const name = pattern.slice(folder.length);
  if (!/[*?]/.test(name) || !existsSync(folder || '.')) return [];
  const literal = name.replace(/[.+^${}()|[\]]/g, '\\$&');
  const expression = new RegExp(`^${literal.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'iu');
  return readdirSync(folder || '.')
    .filter((entry) => expression.test(entry) && !entry.startsWith('.'))
    .sort()
    .map((entry) => folder + entry);
}
