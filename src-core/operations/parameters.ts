import { z } from 'zod';
import { UsageError } from '../runtime/errors';
import type { ParameterMeta } from './fields';
import type { Operation } from './operation';

export type ParameterValues = Record<string, unknown>;

export interface NumberRange {
  min: number;
  max: number;
  integer: boolean;
}

type Shape =
  | ({ kind: 'number' } & NumberRange)
  | ({ kind: 'perPicture'; each: number } & NumberRange)
  | { kind: 'switch' }
  | { kind: 'choice'; choices: string[] }
  | {
      kind:
        | 'size'
        | 'margins'
        | 'ratios'
        | 'region'
        | 'corners'
        | 'offset'
        | 'lines'
        | 'places'
        | 'colour'
        | 'strokes'
        | 'document'
        | 'ramp'
        | 'text';
    };

/** A parameter as flags, controls and the reference need it. */
export type Parameter = ParameterMeta & Shape & { name: string; default: unknown };

type JsonSchema = z.core.JSONSchema.JSONSchema;

export const MAX_SEED = 2 ** 32 - 1;
export const DEFAULT_SEED = 1;

export function describeParameters(operation: Operation): Parameter[] {
  return Object.entries<z.ZodType>(operation.parameters.shape).map(([name, schema]) => {
    const meta = schema.meta() as unknown as ParameterMeta;
    return { ...meta, ...shapeOf(schema, meta), name, default: schema.parse(undefined) };
  });
}

/** Checks the values and fills in the defaults. `label` names a parameter the way the user knows it. */
export function parseParameters(
  operation: Operation,
  values: ParameterValues,
  label: (name: string) => string = (name) => `The setting "${name}"`,
): ParameterValues {
  const parsed = operation.parameters.safeParse(values);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys' && issue.path.length === 0) {
    throw new UsageError(`${label(issue.keys[0])} does not apply to ${operation.id}. Leave it out.`);
  }
  const received = issue.path.reduce<unknown>((value, key) => (value as ParameterValues)?.[key as string], values);
  throw new UsageError(`${label(String(issue.path[0]))} ${expectation(issue)}, not ${briefly(received)}.`);
}

/** The values that still apply after a change of engine. */
export function carryOver(values: ParameterValues, to: Operation): ParameterValues {
  const shape: Record<string, z.ZodType | undefined> = to.parameters.shape;
  return Object.fromEntries(Object.entries(values).filter(([name, value]) => shape[name]?.safeParse(value).success));
}

function briefly(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

function shapeOf(type: z.ZodType, { control, each }: ParameterMeta): Shape {
  if (control && control !== 'perPicture') return { kind: control };
  const schema = z.toJSONSchema(type);
  if (control) return { kind: control, each: each ?? 0, ...rangeOf(schema.items as JsonSchema) };
  if (schema.enum) return { kind: 'choice', choices: schema.enum.map(String) };
  return schema.type === 'boolean' ? { kind: 'switch' } : { kind: 'number', ...rangeOf(schema) };
}

function rangeOf({ minimum, maximum, type }: JsonSchema): NumberRange {
  return { min: minimum ?? -Infinity, max: maximum ?? Infinity, integer: type === 'integer' };
}

function expectation(issue: z.core.$ZodIssue): string {
  const values = 'origin' in issue && issue.origin === 'array' ? ' values' : '';
  switch (issue.code) {
    case 'too_big':
      return `takes at most ${issue.maximum}${values}`;
    case 'too_small':
      return `takes at least ${issue.minimum}${values}`;
    case 'invalid_value':
      return `takes one of ${issue.values.join(', ')}`;
    case 'invalid_type':
      return `takes ${issue.expected === 'int' ? 'a whole number' : `a value of type ${issue.expected}`}`;
    default:
      return `is wrong (${issue.message})`;
  }
}
