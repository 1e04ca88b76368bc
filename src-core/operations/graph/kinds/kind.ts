import { z } from 'zod';
import { field, type ParameterMeta } from '../../fields';

/** A kind of node. Its checks, its controls and its entry in the editor's menu are made from this. */
export interface NodeKind<Shape extends z.ZodRawShape = z.ZodRawShape> {
  title: string;
  description: string;
  /** What the paper calls it. */
  term?: string;
  /** The title of each input, by name. A setting with an input's name stands in for it while it has no wire. */
  ports: Record<string, string>;
  /** It draws random numbers. */
  random?: true;
  /** A function, so that other commands do not pay for building it. Every setting has a default. */
  settings(): Shape;
}

export interface SettingMeta extends ParameterMeta {
  /** The ends of its slider, where it takes far more than is usually wanted. */
  usualRange?: [number, number];
}

export const defineKind = <Shape extends z.ZodRawShape>(kind: NodeKind<Shape>) => kind;

export const ONE_INPUT = { input: 'Input' };

export function number(defaultValue: number, [min, max]: [number, number], meta: SettingMeta) {
  return field(z.number().min(min).max(max).default(defaultValue), { step: 0.01, ...meta });
}

export function whole(defaultValue: number, [min, max]: [number, number], meta: ParameterMeta) {
  return field(z.int().min(min).max(max).default(defaultValue), meta);
}

export function toggle(defaultValue: boolean, meta: ParameterMeta) {
  return field(z.boolean().default(defaultValue), meta);
}

/** The first is the default. */
export function choice<Value extends string>(labels: Record<Value, string>, meta: ParameterMeta) {
  const values = Object.keys(labels) as [Value, ...Value[]];
  return field(z.enum(values).default(values[0] as never), { ...meta, labels });
}
