import type { Size } from '../../image/box';
import { createSourceMap, type SourceMap } from '../../image/source-map';
import { sharedArray } from '../../work/shared';
import type { Kernel, Work } from '../../work/work';
import { sampleSteps } from './atlas';
import type { Quilt } from './quilt';

interface Recording {
  quilt: Quilt;
  shrink: number;
  samples: Size[];
  map: SourceMap;
}

const BAND = 128;
const SPREAD_AREA = 2 ** 21;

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
      for (let x = 0, at = y * map.width; x < map.width; x++, at++) {
        const from = canvas[row + across.block[x]];
        const top = (from / atlas.width) | 0;
        if (top < sheet.y || top >= sheet.y + sheet.height) sheet = sheetAt(sheets, top);
        const u = (from - top * atlas.width - sheet.x) * shrink + across.within[x];
        const v = (top - sheet.y) * shrink + down.within[y];
        input[at] = sheet.sample + 1;
        position[at] = sheet.columns[u] + sheet.rows[v];
        if (turn) turn[at] = sheet.turn;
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
  const bands = Math.ceil(size.height / BAND);
  if (map.input.length >= SPREAD_AREA) await work.spread(kernel, job, bands);
  else for (let band = 0; band < bands; band++) kernel.run(job, band, work.checkpoint);
  return map;
}

function sheetAt<Sheet extends { y: number }>(sheets: Sheet[], row: number): Sheet {
  return sheets.findLast(({ y }) => y <= row)!;
}

/** For each pixel along an axis, the canvas's pixel and how far into it. A few are one short, to make up the length. */
function blocksAlong(length: number, count: number): { block: Int32Array; within: Int32Array } {
  const [block, within] = [new Int32Array(length), new Int32Array(length)];
  for (let i = 1; i < length; i++) {
    block[i] = Math.floor((i * count) / length);
    within[i] = block[i] === block[i - 1] ? within[i - 1] + 1 : 0;
  }
  return { block, within };
}
