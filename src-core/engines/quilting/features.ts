import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { whiteOf, type Raster } from '../../image/raster';
import { withArena, type Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import { bytes } from './measures.generated';
import { blockStarts, reducedSize } from './scale';

type Loop = 'addRow' | 'addMoments' | 'pack' | 'addDetail' | 'soften' | 'autocorrelate';

export const measureLoops = wasmModule<Record<Loop, (...values: number[]) => void>>(bytes);

/** A sample as pieces are compared. A pixel's four bytes are brightness, two of colour, and detail. */
export interface Features extends Size {
  pixels: Uint32Array;
}

/** Samples are brought to this contrast, so that faint and deep ones are treated like any other. */
const DEVIATION = 36;
const [BRIGHTNESS, BLUE] = [0, 3];
/**
 * Which value of a map tells the relief, and what it adds to the first three bytes. Height goes with brightness, so
 * that cuts keep to low places as they do to dark ones. Green against magenta varies least in most materials, and has
 * room. Of a normal, only the steepness is the same however a piece is turned.
 */
const RELIEFS = [
  { role: 'height', lane: BRIGHTNESS, weights: [0.6, 0, 0.7] },
  { role: 'normal', lane: BLUE, weights: [0, 0, 0.7] },
  { role: 'normal-dx', lane: BLUE, weights: [0, 0, 0.7] },
];

/** The samples at 1 / `shrink` of their size, all on one scale. */
export function describe(samples: Picture[], shrink: number, checkpoint: () => void): Features[] {
  return withArena((arena) => {
    const loops = measureLoops(arena.memory);
    const found = RELIEFS.find(({ role }) => samples.every(({ maps }) => maps?.[role]));
    const { lane, weights: shares } = found ?? { lane: BRIGHTNESS, weights: [0, 0, 0] };
    const colours = samples.map((sample) => reduce(arena, sample, shrink, checkpoint));
    const reliefs = found ? samples.map(({ maps }) => reduce(arena, maps![found.role], shrink, checkpoint)) : colours;
    const [colour, relief] = [
      spreadOf(arena, colours, [0, 1, 2], checkpoint),
      spreadOf(arena, reliefs, [lane], checkpoint),
    ];
    const weights = shares.map((share) => share * relief.gain);
    // Brightness makes room for height.
    const gain = (weights[0] > 0 ? 0.75 : 1) * colour.gain;
    const offsets = weights.map((weight, c) => 128 - gain * colour.means[c] - weight * relief.means[0]);
    const terms = arena.take(Float32Array, 8);
    terms.set([...weights, 0, ...offsets, 0]);
    return samples.map((sample, k) => {
      checkpoint();
      const { width, height } = reducedSize(sample, shrink);
      const pixels = arena.take(Uint32Array, width * height);
      loops.pack(
        colours[k].byteOffset,
        reliefs[k].byteOffset + 4 * lane,
        gain,
        terms.byteOffset,
        pixels.byteOffset,
        pixels.length,
      );
      loops.addDetail(pixels.byteOffset, width, height);
      return { width, height, pixels: pixels.slice() };
    });
  });
}

/** Four floats for each block: brightness, two differences of colour, and blue. */
function reduce(arena: Arena, raster: Raster, shrink: number, checkpoint: () => void): Float32Array {
  const { samples, channels } = raster;
  const { width, height } = reducedSize(raster, shrink);
  const values = arena.take(Float32Array, 4 * width * height);
  const row = arena.take(Float32Array, raster.width * channels);
  const lefts = arena.take(Int32Array, width + 1);
  lefts.set(blockStarts(raster.width, width).map((left) => Math.min(left, raster.width - shrink)));
  const tops = blockStarts(raster.height, height);
  const { addRow } = measureLoops(arena.memory);
  for (let j = 0; j < height; j++) {
    checkpoint();
    const sums = values.subarray(4 * j * width, 4 * (j + 1) * width).fill(0);
    for (let y = Math.min(tops[j], raster.height - shrink), end = y + shrink; y < end; y++) {
      row.set(samples.subarray(y * row.length, (y + 1) * row.length));
      addRow(row.byteOffset, channels, 1 / whiteOf(raster), lefts.byteOffset, shrink, sums.byteOffset, width);
    }
  }
  return values;
}

function spreadOf(
  arena: Arena,
  planes: Float32Array[],
  lanes: number[],
  checkpoint: () => void,
): { means: number[]; gain: number } {
  const moments = arena.zeros(Float64Array, 8);
  for (const values of planes) {
    checkpoint();
    measureLoops(arena.memory).addMoments(values.byteOffset, values.length / 4, moments.byteOffset);
  }
  const count = planes.reduce((sum, values) => sum + values.length / 4, 0);
  const means = lanes.map((lane) => moments[lane] / count);
  const variance = means.reduce((total, mean, k) => total + moments[4 + lanes[k]] / count - mean ** 2, 0);
  const isFlat = variance <= 1e-10 * (means[0] ** 2 + 1e-6);
  return { means, gain: isFlat ? 0 : DEVIATION / Math.sqrt(variance) };
}
