import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ParameterMeta } from '#core/operations/fields';
import { engineOf, type Operation } from '#core/operations/operation';
import { describeParameters, parseParameters, type Parameter } from '#core/operations/parameters';
import { UsageError } from '#core/runtime/errors';
import { readTextFile } from '../files/text';
import { flagOf } from './flags';
import { helpFor, optionsFor } from './parameter-flags';

/** Adds `--engine`, and a flag for each parameter of each of the task's engines. */
export function addOperationFlags(command: Command, operations: readonly Operation[], except: string[] = []): void {
  const engines = operations.map(({ id }) => engineOf(id));
  command.addOption(engineOption(operations).hideHelp(engines.length === 1));
  const summaries = operations.map(
    ({ id, title, summary }) => `  ${engineOf(id)} (${title}, in the window)\n      ${summary}`,
  );
  if (engines.length > 1) command.addHelpText('after', `\nEngines:\n${summaries.join('\n')}`);

  const uses = new Map<string, { parameter: Parameter; engines: string[] }>();
  for (const operation of operations) {
    for (const parameter of describeParameters(operation)) {
      const use = uses.get(parameter.name) ?? { parameter, engines: [] };
      uses.set(parameter.name, {
        parameter: unionOf(use.parameter, parameter),
        engines: [...use.engines, engineOf(operation.id)],
      });
    }
  }
  for (const [name, use] of uses) {
    if (use.parameter.noFlag || except.includes(name)) continue;
    const heading = use.engines.length < engines.length ? `With --engine ${use.engines.join(' or ')}:` : 'Settings:';
    for (const option of optionsFor(use.parameter, helpFor(use.parameter))) {
      command.addOption(option.helpGroup(heading));
    }
  }
}

/** The chosen engine's operation, with the checked values of the explicit flags, and the files that they name. */
export async function readOperationFlags(operations: readonly Operation[], flags: Record<string, unknown>) {
  const operation = operations.find(({ id }) => engineOf(id) === flags.engine) ?? operations[0];
  const has = (candidate: Operation, name: string) => name in candidate.parameters.shape;
  // Commander turns the null of "auto" into ''.
  const explicit = Object.entries(flags).filter(
    ([name, value]) => value !== '' && operations.some((any) => has(any, name)),
  );
  for (const [name] of explicit) {
    const owner = operations.find((candidate) => has(candidate, name));
    if (has(operation, name) || !owner) continue;
    throw new UsageError(
      `${flagOf(name)} does not apply to the ${engineOf(operation.id)} engine. ` +
        `Leave it out, or add --engine ${engineOf(owner.id)}.`,
    );
  }
  const values = Object.fromEntries(explicit);
  const documents: string[] = [];
  for (const [name, value] of explicit) {
    const { read } = operation.parameters.shape[name].meta() as ParameterMeta;
    if (!read) continue;
    documents.push(String(value));
    values[name] = await readTextFile(String(value), read);
  }
  return { operation, parameters: parseParameters(operation, values, flagOf), documents };
}

function engineOption(operations: readonly Operation[]): Option {
  const engines = operations.map(({ id }) => engineOf(id));
  const option = new Option('--engine <name>', 'the method; see below').choices(engines).default(engines[0]);
  return option.argParser((name) => {
    if (engines.includes(name)) return name;
    const titled = operations.find(({ title }) => title.toLowerCase() === name.toLowerCase());
    throw new InvalidArgumentError(
      titled ? `Did you mean ${engineOf(titled.id)}?` : `Choose from ${engines.join(', ')}.`,
    );
  });
}

/** Engines may allow different values under one name. The chosen engine checks the value afterwards. */
function unionOf(first: Parameter, other: Parameter): Parameter {
  if (first.kind === 'choice' && other.kind === 'choice') {
    return { ...first, choices: [...new Set([...first.choices, ...other.choices])] };
  }
  if (first.kind !== 'number' || other.kind !== 'number') return first;
  return { ...first, min: Math.min(first.min, other.min), max: Math.max(first.max, other.max) };
}
