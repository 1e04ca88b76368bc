import type { Size } from '../../numeric/box';
import { createSourceMap, type SourceMap } from '../../image/source-map';
import { blockStarts } from './scale';
import { sharedArray } from '../../runtime/shared-memory';
import type { Kernel, Work } from '../../runtime/work';
import { sampleSteps } from './atlas';
import type { Quilt } from './quilt';

interface Recording {
  quilt: Quilt;
  samples: Size[];
  map: SourceMap;
}

const BAND = 128;

const kernel = {
  name: 'quilt-record',
  run({ quilt, samples, map }, band, checkpoint) {
    const { canvas, atlas } = quilt;
    const { input, position, orientation } = map;
    const sheets = atlas.sheets.map((sheet) => {
      const { columns, rows } = sampleSteps(sheet.turn, samples[sheet.sample]);
      const [lefts, tops] = [blockStarts(columns.length, sheet.width), blockStarts(rows.length, sheet.height)];
      return { ...sheet, columns, rows, lefts, tops };
    });
    const [lefts, tops] = [blockStarts(map.width, quilt.width), blockStarts(map.height, quilt.height)];
    let sheet = sheets[0];
    for (let j = band * BAND; j < Math.min(quilt.height, (band + 1) * BAND); j++) {
      checkpoint();
      const row = j * quilt.width;
      for (let i = 0, end; i < quilt.width; i = end) {
        end = endOfRun(canvas, row + i, row + quilt.width) - row;
        const top = Math.floor(canvas[row + i] / atlas.width);
        if (top < sheet.y || top >= sheet.y + sheet.height) sheet = sheetAt(sheets, top);
        const { columns, rows } = sheet;
        const length = lefts[end] - lefts[i];
        const u = Math.min(columns.length - length, sheet.lefts[canvas[row + i] - top * atlas.width - sheet.x]);
        for (let y = tops[j], v = sheet.tops[top - sheet.y]; y < tops[j + 1]; y++, v++) {
          const first = y * map.width + lefts[i];
          input.fill(sheet.sample + 1, first, first + length);
          orientation?.fill(sheet.turn, first, first + length);
          count(
            position,
            first,
            first + length,
            columns[u] + rows[Math.min(v, rows.length - 1)],
            columns[1] - columns[0],
          );
        }
      }
    }
  },
} satisfies Kernel<Recording>;

export default kernel;

/** The canvas as a source map at full size. */
export async function record(quilt: Quilt, sources: Size[], size: Size, work: Work): Promise<SourceMap> {
  const map = createSourceMap(size);
  if (quilt.atlas.sheets.some(({ turn }) => turn)) map.orientation = sharedArray(Uint8Array, map.input.length);
  const job = { quilt, samples: sources.map(({ width, height }) => ({ width, height })), map };
  await work.parallelFor(kernel, job, Math.ceil(quilt.height / BAND), { cost: map.input.length });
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
