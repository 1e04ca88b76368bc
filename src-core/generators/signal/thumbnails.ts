import { TENT } from '../../numeric/filters';
import type { Size } from '../../numeric/box';
import type { Work } from '../../runtime/work';
import { keyOf, type Circuit } from './circuit';
import { evaluator } from './evaluate';
import { rangeOf, type SignalGrid } from './grid';
import { resample } from './resample';
import { upstreamOf } from './wires';

/** A reduced copy of a node's signal, normalised from black to white, with the range of its values. */
interface Thumbnail extends Size {
  greys: Uint8Array;
  lowest: number;
  highest: number;
}

const SIDE = 224;

export async function drawThumbnails(circuit: Circuit, work: Work): Promise<[id: string, Thumbnail][]> {
  const ids = circuit.nodes.map(({ id }) => id);
  const valueOf = evaluator(circuit, ids, work);
  const thumbnails: [string, Thumbnail][] = [];
  for (const { id } of upstreamOf(circuit.nodes, ids)) {
    const draw = async () => shrink(await valueOf(id), circuit.grid, work);
    thumbnails.push([id, await work.memoize(`thumbnail of ${keyOf(circuit, id, circuit.steps)}`, draw)]);
  }
  return thumbnails;
}

function shrink(values: Float32Array, grid: SignalGrid, work: Work): Thumbnail {
  const scale = Math.min(1, SIDE / Math.max(grid.width, grid.height));
  const size = { width: Math.ceil(scale * grid.width), height: Math.ceil(scale * grid.height) };
  const small = resample(values, { ...grid, wrapsAcross: false, wrapsDown: false }, size, TENT, work.checkpoint);
  const range = rangeOf(values);
  const { lowest, highest } = range.lowest < range.highest ? rangeOf(small) : { lowest: 0, highest: 1 };
  const greys = new Uint8Array(small.length);
  for (let i = 0; i < greys.length; i++) {
    greys[i] = Math.min(255, Math.max(0, (255 * (small[i] - lowest)) / (highest - lowest || 1) + 0.5));
  }
  return { ...size, greys, ...range };
}
