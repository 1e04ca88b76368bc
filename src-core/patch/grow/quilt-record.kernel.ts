import type { Size } from '../../image/box';
import { createSourceMap, type SourceMap } from '../../image/source-map';
import { sharedArray } from '../../work/shared';
import type { Kernel, Work } from '../../work/work';
import { sampleSteps } from './atlas';
import type { Quilt } from './quilt';
import { share } from './share';

interface Recording {
  quilt: Quilt;
  shrink: number;
  samples: Size[];
  map: SourceMap;
}

const BAND = 128;

const kernel = {
  name: 'quilt-record',
  run({ quilt, shrink, samples, map }, band, checkpoint) {
    const { canvas, atlas } = quilt;
    const { input, position, turn } = map;
    const sheets = atlas.sheets.map((sheet) => ({ ...sheet, ...sampleSteps(sheet.turn, samples[sheet.sample]) }));
    const [across, down] = [blocksAlong(map.width, quilt.width), blocksAlong(map.height, quilt.height)];
    let sheet = sheets[0];
    checkpoint();
    for (let y = band * BAND; y < Math.min(map.height, (band + 1) * BAND); y++) {
      const row = down.block[y] * quilt.width;
      for (let x = 0; x < map.width;) {
        const from = canvas[row + across.block[x]];
        const top = Math.floor(from / atlas.width);
        if (top < sheet.y || top >= sheet.y + sheet.height) sheet = sheetAt(sheets, top);
        const u = (from - top * atlas.width - sheet.x) * shrink;
        const v = (top - sheet.y) * shrink + down.within[y];
        const end = across.starts[endOfRun(canvas, row + across.block[x], row + quilt.width) - row];
        const [first, last] = [y * map.width + x, y * map.width + end];
        input.fill(sheet.sample + 1, first, last);
        turn?.fill(sheet.turn, first, last);
        count(position, first, last, sheet.columns[u] + sheet.rows[v], sheet.columns[1] - sheet.columns[0]);
        x = end;
      }
    }
  },
} satisfies Kernel<Recording>;

export default kernel;

/** The canvas as a source map of the given size, into samples that are `shrink` times as large as their sheets. */
export async function record(quilt: Quilt, shrink: number, sources: Size[], size: Size, work: Work) {
  const map = createSourceMap(size);
  if (quilt.atlas.sheets.some(({ turn }) => turn)) map.turn = sharedArray(Uint8Array, map.input.length);
  const job = { quilt, shrink, samples: sources.map(({ width, height }) => ({ width, height })), map };
  await share(size, kernel, job, Math.ceil(size.height / BAND), work);
  return map;
}

function sheetAt<Sheet extends { y: number }>(sheets: Sheet[], row: number): Sheet {
  return sheets.findLast(({ y }) => y <= row)!;
}

function endOfRun(canvas: Int32Array, at: number, end: number): number {
  do at++;
  while (at < end && canvas[at] === canvas[at - 1] + 1);
  return at;
}

function count(values: Uint32Array, first: number, end: number, value: number, step: number): void {
  for (let at = first; at < end; at++, value += step) values[at] = value;
}

/** How an axis's pixels make up the canvas's. A few blocks are one short, to come out at the right length. */
function blocksAlong(length: number, blocks: number): Record<'block' | 'within' | 'starts', Int32Array> {
  const starts = new Int32Array(blocks + 1).map((_, k) => Math.ceil((k * length) / blocks));
  const block = new Int32Array(length).map((_, i) => Math.floor((i * blocks) / length));
  return { starts, block, within: block.map((k, i) => i - starts[k]) };
}
