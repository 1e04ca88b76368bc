import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { hash } from '../../numeric/random';
import type { Circuit, CircuitNode } from '../../generators/signal/circuit';
import { evaluator } from '../../generators/signal/evaluate';
import { paint, type SignalStyle } from '../../generators/signal/paint';
import { upstreamOf } from '../../generators/signal/wires';
import { subtask } from '../../runtime/work';
import { wrapOf } from '../grow/task';
import { resultSize } from '../fields';
import type { Outcome, RunContext } from '../operation';
import { resultOf, type GraphNode } from './document';
import { NODE_KINDS } from './kinds';
import type { GraphParameters } from './parameters';

const DEFAULT_SIZE = { width: 512, height: 512 };

export async function drawGraph(
  pictures: Picture[],
  parameters: GraphParameters,
  { seed, work }: RunContext,
): Promise<Outcome> {
  const circuit = circuitOf(pictures, parameters, seed);
  const { grid, size } = circuit;
  const { inputs, settings } = resultOf(parameters.graph);
  const valueOf = evaluator(circuit, Object.values(inputs), subtask(work, 0, 0.9));
  const tones = inputs.input ? await valueOf(inputs.input) : new Float32Array(grid.width * grid.height);
  const heights = inputs.height === inputs.input ? tones : inputs.height ? await valueOf(inputs.height) : undefined;
  const style = { ...(settings as Omit<SignalStyle, 'size' | 'ramp'>), size, ramp: parameters.ramp };

  const readers = upstreamOf(circuit.nodes, Object.values(inputs)).filter(({ kind }) => kind === 'picture');
  const blank = readers.find(({ picture, inputs }) => !picture && !inputs.standIn);
  const unread = pictures.findIndex((_, index) => !readers.some(({ settings }) => settings.number === index + 1));
  const notices = [
    !inputs.input && 'Nothing is wired to the Tone of the result, so it has one colour.',
    blank && `The node "${blank.id}" reads picture ${blank.settings.number}, which is not given, so it is black.`,
    unread >= 0 && `Picture ${unread + 1} is not used: no Picture node leads from it to the result.`,
    !allFinite(tones) && 'Some values grew past all bounds. Lower a gain, or put a Curve in the loop.',
  ];
  return {
    drawing: paint(tones, heights, grid, style, work),
    notices: notices.filter((notice) => !!notice) as string[],
  };
}

/** The graph without its result node, and without what changes no value, such as titles. */
export function circuitOf(pictures: Picture[], parameters: GraphParameters, seed: number): Circuit & { size: Size } {
  const { graph, cellSize, tile, steps } = parameters;
  const size = resultSize(parameters.size, pictures[0] ?? DEFAULT_SIZE);
  const wrap = wrapOf(tile);
  const grid = {
    width: Math.max(1, Math.round(size.width / cellSize)),
    height: Math.max(1, Math.round(size.height / cellSize)),
    wrapsAcross: wrap.x,
    wrapsDown: wrap.y,
  };
  const toCircuit = ({ id, kind, inputs, settings }: GraphNode): CircuitNode => ({
    id,
    kind,
    inputs,
    settings,
    seed: NODE_KINDS[kind].random && [...id].reduce((key, letter) => hash(key, letter.charCodeAt(0)), seed),
    picture: kind === 'picture' ? pictures[Number(settings.number) - 1] : undefined,
  });
  const nodes = graph.nodes.filter(({ kind }) => kind !== 'result').map(toCircuit);
  return { nodes, grid, size, steps: steps ?? grid.height };
}

function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}
