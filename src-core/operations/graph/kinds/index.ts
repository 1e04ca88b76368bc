import { z } from 'zod';
import type * as units from '../../../generators/signal/units';
import { CURVES } from './curves';
import { FILTERS } from './filters';
import { JOINS, result } from './joins';
import type { NodeKind } from './kind';
import { SOURCES } from './sources';

/** The kinds that can be added, under their headings in the menu. */
export const GROUPS: Record<string, Record<string, NodeKind>> = {
  Sources: SOURCES,
  Curves: CURVES,
  Filters: FILTERS,
  'Joins and loops': JOINS,
};

/** Makes the compiler check that each unit has a node kind of the same name, with the settings that the unit takes. */
type Matching = {
  [Name in keyof typeof units]: NodeKind<{
    [Setting in keyof Parameters<(typeof units)[Name]>[1]]: z.ZodType<Parameters<(typeof units)[Name]>[1][Setting]>;
  }>;
};

/** Graphs store these names, and those of the ports and settings, so they never change. */
export const NODE_KINDS: Record<string, NodeKind> = {
  ...SOURCES,
  ...CURVES,
  ...FILTERS,
  ...JOINS,
  result,
} satisfies Matching & Record<'delay' | 'result', NodeKind>;

const schemas = new Map<string, z.ZodObject>();

export function settingsOf(kind: string): z.ZodObject {
  const schema = schemas.get(kind) ?? z.strictObject(NODE_KINDS[kind].settings());
  schemas.set(kind, schema);
  return schema;
}
