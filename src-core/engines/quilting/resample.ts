import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import { clampToEdge } from '../../numeric/edges';
import { LANCZOS_3 } from '../../numeric/filters';
import { ringingLimits } from '../../numeric/ringing';
import { withArena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import { BREADTH, SIDE, type Axis } from './axes';
import { PHASE_BITS, TAPS } from './layout';
import bindPolyphase from './polyphase.generated';

/** Pixel i of a line is read at `coordinates[i]`, plus `slant` times the line's distance from the middle one. */
export interface Warp {
  coordinates: Float64Array;
  slant: number;
}

const PHASES = 1 << PHASE_BITS;
const BAND_ROWS = 128;

/** A polyphase Lanczos-3 filter: `TAPS` weights for each phase. Phase 0 copies exactly. */
const WEIGHTS = Float64Array.from(
  Array.from({ length: PHASES }, (_, phase) => {
    const weights = Array.from({ length: TAPS }, (_, tap) => LANCZOS_3.weigh(tap - 2 - phase / PHASES));
    return weights.map((weight) => weight / weights.reduce((sum, each) => sum + each));
  }).flat(),
);

/** The picture and its maps, resampled along one axis. The filter is not widened, so a scale far below 1 aliases. */
export function warpAlong(picture: Picture, axis: Axis, warp: Warp, checkpoint: () => void): Picture {
  return changeAllMaps(picture, (raster, role) => {
    const result = resample(raster, axis, warp, checkpoint);
    if (isNormalMap(role)) normalise(result, undefined, checkpoint);
    return result;
  });
}

function resample(raster: Raster, axis: Axis, { coordinates, slant }: Warp, checkpoint: () => void): Raster {
  const { width, height, channels, depth } = raster;
  const result = createRaster({ width, height, [SIDE[axis]]: coordinates.length }, raster);
  const isAcross = axis === 'x';
  const shiftOf = (line: number) => slant * (line - (raster[BREADTH[axis]] - 1) / 2);
  const pixelBytes = (channels * depth) >> 3;
  const rowBytes = width * pixelBytes;
  const [source, target] = [raster, result].map(
    ({ samples }) => new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength),
  );
  /** The source's rows that some of the result's are read from. */
  const rowsUnder = (top: number, bottom: number) => {
    if (isAcross) return [top, bottom];
    const own = coordinates.subarray(top, bottom);
    const reach = Math.abs(shiftOf(0)) + TAPS;
    return [
      clampToEdge(Math.floor(Math.min(...own) - reach), height),
      clampToEdge(Math.ceil(Math.max(...own) + reach), height) + 1,
    ];
  };
  withArena((arena) => {
    const wasm = bindPolyphase(arena.memory);
    const weights = arena.take(Float32Array, WEIGHTS.length);
    weights.set(WEIGHTS);
    const limits = arena.zeros(Float32Array, 8);
    const { lowest, highest } = ringingLimits(raster);
    limits.set(lowest);
    limits.set(highest, 4);
    const places = arena.take(Float64Array, result.width);
    for (let x = 0; x < places.length; x++) places[x] = isAcross ? coordinates[x] : shiftOf(x);
    const row = arena.take(Uint8Array, result.width * pixelBytes + 16).subarray(0, result.width * pixelBytes);
    wasm.setUniforms({
      depth,
      channels,
      along: isAcross ? pixelBytes : rowBytes,
      across: isAcross ? 0 : pixelBytes,
      lastPixel: raster[SIDE[axis]] - 1,
      weights: addressOf(weights),
      limits: addressOf(limits),
    });
    const release = arena.mark();
    for (let top = 0; top < result.height; top += BAND_ROWS) {
      checkpoint();
      release();
      const bottom = Math.min(result.height, top + BAND_ROWS);
      const [first, end] = rowsUnder(top, bottom);
      const rows = arena.copyIn(source.subarray(first * rowBytes, end * rowBytes));
      for (let y = top; y < bottom; y++) {
        const line = addressOf(rows, ((isAcross ? y : 0) - first) * rowBytes);
        wasm.resampleRow(addressOf(row), result.width, line, addressOf(places), isAcross ? shiftOf(y) : coordinates[y]);
        target.set(row, y * row.length);
      }
    }
  });
  return result;
}
