import fs from 'node:fs';
import { circuitOf } from '#core/operations/graph/draw';
import { setSetting } from '#core/operations/graph/edits';
import { graphParameters } from '#core/operations/graph/parameters';
import { evaluator } from '#core/generators/signal/evaluate';
import { quietWork } from '#core/runtime/work';
import { packagePath } from '#main/locations';

export const node = (id, kind, inputs = {}, settings = {}) => ({ id, kind, inputs, settings });

/** A graph whose last node goes to the result. */
export const graphOf = (...nodes) => ({ nodes: [...nodes, node('result', 'result', { input: nodes.at(-1).id })] });

export const square = (side) => ({ size: { width: side, height: side }, cellSize: 1 });

const folder = packagePath('assets', 'presets', 'graph');
export const PRESETS = fs.readdirSync(folder).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);

/** A preset's parameters, with others in their place and with `{ 'node.setting': value }` set. */
export function preset(name, parameters = {}, settings = {}) {
  const parsed = graphParameters.parse(JSON.parse(fs.readFileSync(`${folder}/${name}.json`, 'utf8')).parameters);
  const set = (graph, [path, value]) => setSetting(graph, path.split('.')[0], path.split('.')[1], value);
  return { ...parsed, graph: Object.entries(settings).reduce(set, parsed.graph), ...parameters };
}

/** The values of one node. */
export async function signal(parameters, id, { pictures = [], seed = 1, work = quietWork } = {}) {
  const circuit = circuitOf(pictures, graphParameters.parse(parameters), seed);
  return [...(await evaluator(circuit, [id], work)(id))];
}

/** Work that remembers, and lists the nodes and loops that it had to compute. */
export function memoizingWork() {
  const kept = new Map();
  const computed = [];
  async function memoize(key, make) {
    if (!kept.has(key)) {
      kept.set(key, await make());
      computed.push(key.slice(0, key.indexOf(' [')).replace('signal ', ''));
    }
    return kept.get(key);
  }
  return { work: { ...quietWork, memoize }, taken: () => computed.splice(0) };
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export { correlation, mean } from '../../../support/statistics';
export const fractionWhere = (values, holds) => values.filter(holds).length / values.length;
export const furthest = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** For each cell, the one that lies `right` and `down` of it, going round the edges. */
export function shifted(values, width, right, down) {
  const height = values.length / width;
  const round = (place, side) => ((place % side) + side) % side;
  return values.map((_, i) => values[round(Math.floor(i / width) + down, height) * width + round(i + right, width)]);
}

export function neighbourSums(values, width) {
  const around = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => shifted(values, width, x, y)));
  return values.map((own, i) => sum(around.map((other) => other[i])) - own);
}

/** The power at whole numbers of cycles across and down, by the definition of the transform. */
export function powerAt(values, width, across, down) {
  const height = values.length / width;
  let [real, imaginary] = [0, 0];
  values.forEach((value, i) => {
    const angle = 2 * Math.PI * ((across * (i % width)) / width + (down * Math.floor(i / width)) / height);
    real += value * Math.cos(angle);
    imaginary += value * Math.sin(angle);
  });
  return real ** 2 + imaginary ** 2;
}
