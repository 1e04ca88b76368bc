// Writes docs/reference.md from the operations' declarations: npm run reference
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { operationsFor } from '#core/operations/list';
import { TASKS } from '#core/operations/tasks';
import { engineOf, pictureCount, type Operation, type Port } from '#core/operations/operation';
import { describeParameters, type Parameter } from '#core/operations/parameters';
import { flagOf } from '#main/cli/flags';
import { optionsFor } from '#main/cli/parameter-flags';

const INTRODUCTION = `# Reference

Every operation, with its inputs and settings. \`npm run reference\` writes this page from their declarations, and a test
fails if it is out of date. A setting's name is the one that projects store and that the [library](library.md) takes.
For the flags that all commands share, see [the command line](command-line.md).`;

const row = (...cells: string[]) =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;
const table = (heads: string[], rows: string[][]) =>
  [heads, heads.map(() => '---'), ...rows].map((cells) => row(...cells)).join('\n');
const code = (text: unknown) => `\`${String(text)}\``;

function describePort([name, port]: [string, Port]): string[] {
  const { min, max } = pictureCount(port);
  const takes = port.kind === 'mask' ? 'a mask, or none' : min === max ? 'a picture' : `${min} to ${max} pictures`;
  return [port.title, code(name), takes.replace('0 to 1 pictures', 'a picture, or none'), port.description];
}

function valuesOf(parameter: Parameter): string {
  if (parameter.kind === 'choice') return parameter.choices.map(code).join(', ');
  if (parameter.kind === 'switch') return 'on or off';
  if ('min' in parameter) return `${parameter.min} to ${parameter.max} ${parameter.unit ?? ''}`.trim();
  return code(/<(.*)>/.exec(optionsFor(parameter, '')[0].flags)?.[1]);
}

function defaultOf(parameter: Parameter): string {
  if (parameter.whenUnset) return parameter.whenUnset;
  if (parameter.kind === 'switch') return parameter.default ? 'on' : 'off';
  if (parameter.kind === 'perPicture') return `${parameter.each} each`;
  const isShort = typeof parameter.default !== 'object' && /^.{1,30}$/.test(String(parameter.default ?? ''));
  return isShort ? code(parameter.default) : '';
}

function describeOperation(operation: Operation, index: number, all: Operation[]): string {
  const ports = Object.entries(operation.inputs).map(describePort);
  const settings = describeParameters(operation).map((parameter) => {
    const { title, name, description, term } = parameter;
    return [
      title,
      code(name),
      ...(parameter.noFlag ? ['none', ''] : [code(flagOf(name)), valuesOf(parameter)]),
      defaultOf(parameter),
      term ? `${description} (${term})` : description,
    ];
  });
  const choice =
    all.length > 1 ? ` ${code(`--engine ${engineOf(operation.id)}`)}${index === 0 ? ', the default' : ''}.` : '';
  return [
    `### ${operation.title}: ${code(operation.id)}`,
    operation.summary + choice,
    ...(ports.length > 0 ? [table(['Input', 'Name', 'Takes', 'Meaning'], ports)] : []),
    table(['Setting', 'Name', 'Flag', 'Values', 'Default', 'Meaning'], settings),
  ].join('\n\n');
}

export function referencePage(): string {
  const tasks = Object.entries(TASKS).flatMap(([task, { title, summary }]) => [
    `## ${title}: ${code(`mottle ${task}`)}`,
    summary,
    ...operationsFor(task).map(describeOperation),
  ]);
  return `${[INTRODUCTION, ...tasks].join('\n\n')}\n`;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  writeFileSync(new URL('../docs/reference.md', import.meta.url), referencePage());
}
