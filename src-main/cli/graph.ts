import { InvalidArgumentError, type Command } from 'commander';
import engines from '#core/operations/graph/engines';
import type { Graph } from '#core/operations/graph/document';
import { setSetting } from '#core/operations/graph/edits';
import { readGraphFile, type GraphFile } from '#core/operations/graph/file';
import { settingsOf } from '#core/operations/graph/kinds/index';
import { graphNodes } from '#core/operations/graph/nodes';
import { graphParameters } from '#core/operations/graph/parameters';
import { UsageError } from '#core/runtime/errors';
import { readTextFile } from '../files/text';
import { addCommonFlags, addProjectFlag, addSeedFlag, checkDestination } from './flags';
import { withNamedMaps } from './inputs';
import { addOperationFlags, readOperationFlags } from './operation-flags';
import { perform, type TaskFlags } from './perform';
import { presetUnlessFile } from './presets';
import { Terminal } from './terminal';

interface Assignment {
  node: string;
  setting: string;
  text: string;
}

interface GraphFlags extends TaskFlags {
  picture?: string[];
  set?: Assignment[];
}

export function defineGraph(command: Command): void {
  const { description, max } = graphNodes.inputs.pictures;
  command
    .argument('<preset|file>', 'the name of a preset, or a saved graph; the flags replace its settings')
    .option('--picture <file>', `${description} (give it once for each)`, (path, all: string[] = []) => [...all, path])
    .option('--set <node.setting=value>', "change a node's setting (give it once for each)", addAssignment);
  addCommonFlags(command);
  addSeedFlag(command);
  addProjectFlag(command);
  addOperationFlags(command, engines);

  command.action(async (name: string, flags: GraphFlags) => {
    const { picture: paths = [], set = [] } = flags;
    if (paths.length > max) throw new UsageError(`--picture can be given at most ${max} times, not ${paths.length}.`);
    const { parameters: explicit } = await readOperationFlags(engines, flags);
    const { documents, ...file } = await findGraph(name);
    checkDestination(flags);
    // A picture sets the size, as for every command, unless --size does.
    const replaced = Object.keys(graphParameters.shape).filter((key) => key in flags || (key === 'size' && paths[0]));
    const parameters = {
      ...file.parameters,
      ...Object.fromEntries(replaced.map((key) => [key, explicit[key]])),
      graph: set.reduce(assign, file.parameters.graph),
    };
    const seed = command.getOptionValueSource('seed') === 'default' ? (file.seed ?? flags.seed) : flags.seed;
    const pictures = paths.length > 0 ? { pictures: paths.map((path) => withNamedMaps(path)) } : undefined;
    const request = { operation: graphNodes, parameters, seed, pictures: { ...pictures }, masks: {}, documents };
    return Terminal.run(flags, (terminal) => perform(terminal, request, flags));
  });
}

async function findGraph(name: string): Promise<GraphFile & { documents: string[] }> {
  const preset = await presetUnlessFile('graph', name);
  if (preset) return { parameters: graphParameters.parse(preset.parameters), seed: preset.seed, documents: [] };
  return { ...(await readTextFile(name, readGraphFile)), documents: [name] };
}

function addAssignment(argument: string, earlier: Assignment[] = []): Assignment[] {
  const [, node, setting, text] = /^([^.=]+)\.([^=]+)=(.+)$/s.exec(argument) ?? [];
  if (!node) throw new InvalidArgumentError('Write it as NODE.SETTING=VALUE, such as clouds.size=200.');
  return [...earlier, { node, setting, text }];
}

function assign(graph: Graph, { node: id, setting, text }: Assignment): Graph {
  const refuse = (reason: string) => new UsageError(`--set ${id}.${setting}: ${reason}`);
  const node = graph.nodes.find((candidate) => candidate.id === id);
  if (!node) throw refuse(`There is no such node. The nodes are ${graph.nodes.map(({ id }) => id).join(', ')}.`);
  if (!Object.hasOwn(node.settings, setting)) {
    throw refuse(`There is no such setting. That node has ${Object.keys(node.settings).join(', ') || 'none'}.`);
  }
  const parsed = settingsOf(node.kind).safeParse({ [setting]: valueOf(text) });
  if (!parsed.success) throw refuse(parsed.error.issues[0].message.replace(/\.?$/, '.'));
  return setSetting(graph, id, setting, parsed.data[setting]);
}

/** A number, a switch or a list as in JSON, and anything else as a word. */
function valueOf(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^(-?)\./, (_, sign) => `${sign}0.`));
  } catch {
    return text;
  }
}
