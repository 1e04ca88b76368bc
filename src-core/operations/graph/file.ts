import { z } from 'zod';
import { InputError } from '../../runtime/errors';
import { MAX_SEED } from '../parameters';
import { presetSchema } from '../preset';
import { parseJson } from './json';
import { graphNodes } from './nodes';
import { graphParameters, type GraphParameters } from './parameters';

export interface GraphFile {
  parameters: GraphParameters;
  seed?: number;
}

/** Reads a saved graph, which is laid out as a preset is, or just a graph with its `nodes`. */
export function readGraphFile(text: string): GraphFile {
  const json = parseJson(text);
  const has = (name: string) => typeof json === 'object' && json !== null && name in json;
  if (!has('nodes') && !has('parameters')) {
    throw new InputError('It is not a signal graph, as it has neither "nodes" nor "parameters".');
  }
  const file = has('nodes') ? { parameters: { graph: json } } : json;
  const parsed = presetSchema
    .partial()
    .extend({
      operation: z.literal(graphNodes.id, `It is not "${graphNodes.id}", so this is no signal graph.`).optional(),
      parameters: graphParameters,
      seed: z.int().min(0).max(MAX_SEED).optional(),
    })
    .safeParse(file);
  if (parsed.success) return { parameters: parsed.data.parameters, seed: parsed.data.seed };
  const [{ path, message }] = parsed.error.issues;
  throw new InputError([placeOf(file, path), message.replace(/\.?$/, '.')].filter(Boolean).join(': '));
}

export function writeGraphFile({ parameters, seed }: GraphFile): string {
  return `${JSON.stringify({ operation: graphNodes.id, seed, parameters }, undefined, 2)}\n`;
}

/** Such as `In the node "grain", settings.size`. */
function placeOf(file: unknown, path: PropertyKey[]): string {
  const [, parameter, list, index, ...rest] = path;
  if (parameter === 'graph' && list === undefined) return '';
  if (list !== 'nodes' || index === undefined) return path.length > 0 ? `At ${z.core.toDotPath(path.slice(-3))}` : '';
  const id = (file as GraphFile).parameters.graph.nodes[Number(index)]?.id;
  const node = typeof id === 'string' ? `In the node "${id}"` : `In node ${Number(index) + 1}`;
  return rest.length > 0 ? `${node}, at ${z.core.toDotPath(rest)}` : node;
}
