import { isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, hasAlpha, whiteOf, type Raster } from '../../image/raster';
import { cellStarts, downsample, type Cells } from '../../numeric/downsample';
import { combine, createPlane, momentsOf, type Plane } from '../../numeric/plane';
import { withArena } from '../../runtime/arena';
import { rowSummer } from '../../numeric/row-sums';
import { jointedness } from './structure';

/** Weights of red, green and blue. */
export type ChannelWeights = readonly [number, number, number];

/** The raster, and the mix of its channels, that best stand for a texture's heights. */
export interface HeightSource {
  raster: Raster;
  weights: ChannelWeights;
  /** It is a true height map, and not a guess from the colours. */
  isMap: boolean;
  /** See `jointedness` in structure.ts. */
  jointedness: number;
  /** A reduced copy to take measures from. */
  small: Plane;
}

export const BRIGHTNESS: ChannelWeights = [0.299, 0.587, 0.114];
/** Opponent colour axes: red against green, and yellow against blue. */
export const HUES: ChannelWeights[] = [
  [0.6, -0.6, 0],
  [0.3, 0.3, -0.6],
];

/**
 * Another source replaces brightness only with at least this jointedness, and `CLEARER_BY` more than brightness has.
 */
const CLEAR_JOINTS = 2.3;
const CLEARER_BY = 1;
/** A hue that varies less than this against brightness is noise. */
const FAINTEST_HUE = 0.3;

export const negated = ([red, green, blue]: ChannelWeights): ChannelWeights => [-red, -green, -blue];

/** The height map if there is one, and otherwise brightness, unless the joints are pale or differ only in hue. */
export function findHeightSource(texture: Picture, factor: number, checkpoint: () => void): HeightSource {
  const read = (raster: Raster, weights: ChannelWeights, isMap = false): HeightSource => {
    const small = readPlane(raster, weights, factor, checkpoint);
    return { raster, weights, isMap, small, jointedness: jointedness(small, checkpoint) };
  };
  const inverted = (heights: HeightSource): HeightSource => ({
    ...heights,
    weights: negated(heights.weights),
    small: combine(heights.small, -1, heights.small, 0),
    jointedness: -heights.jointedness,
  });
  const maps = Object.entries<Raster>({ ...texture.maps, [texture.role ?? 'color']: texture });
  const height = maps.find(([role]) => role === 'height')?.[1];
  if (height) {
    const heights = read(height, BRIGHTNESS, true);
    const normals = maps.find(([role]) => isNormalMap(role))?.[1];
    // Some materials store displacement with white as low.
    const isInverted = normals
      ? slopeCorrelation(heights.small, readPlane(normals, [1, 0, 0], factor, checkpoint)) < -0.2
      : heights.jointedness < -CLEAR_JOINTS && read(texture, BRIGHTNESS).jointedness > CLEARER_BY;
    return isInverted ? inverted(heights) : heights;
  }
  const brightness = read(texture, BRIGHTNESS);
  if (brightness.jointedness >= CLEAR_JOINTS) return brightness;
  const faintest = FAINTEST_HUE * momentsOf(brightness.small).deviation;
  const hues = (colourChannels(texture) === 3 ? HUES : [])
    .map((weights) => read(texture, weights))
    .filter(({ small }) => momentsOf(small).deviation > faintest);
  const [clearest] = [brightness, ...hues].sort((a, b) => Math.abs(b.jointedness) - Math.abs(a.jointedness));
  if (Math.abs(clearest.jointedness) < Math.max(CLEAR_JOINTS, brightness.jointedness + CLEARER_BY)) return brightness;
  return clearest.jointedness < 0 ? inverted(clearest) : clearest;
}

/**
 * The correlation of the heights' downward slope in x with the normals' red. Green is left out: it has two conventions.
 */
function slopeCorrelation({ values, width }: Plane, red: Plane): number {
  const { mean, deviation } = momentsOf(red);
  let product = 0;
  let squares = 0;
  for (let row = 0; row < values.length; row += width) {
    for (let i = row + 1; i < row + width - 1; i++) {
      const fall = values[i - 1] - values[i + 1];
      product += fall * (red.values[i] - mean);
      squares += fall * fall;
    }
  }
  return product / (Math.sqrt(squares * values.length) * deviation || 1);
}

/** A mix of the raster's channels, reduced by a whole factor. */
export function readPlane(
  raster: Raster,
  weights: ChannelWeights,
  factor: number,
  checkpoint: () => void,
  cells: Cells = 'square',
): Plane {
  if (factor > 1 && raster.depth !== 32 && !hasAlpha(raster))
    return sumCells(raster, weights, factor, checkpoint, cells);
  return downsample(raster, factor, cells, (y, row) => {
    checkpoint();
    readRow(raster, weights, y, row);
  });
}

/** The same for opaque whole samples, which can be summed before they are weighted. That is several times as fast. */
function sumCells(
  raster: Raster,
  weights: ChannelWeights,
  factor: number,
  checkpoint: () => void,
  cells: Cells,
): Plane {
  const { samples, channels } = raster;
  const [columns, rows] = [raster.width, raster.height].map((side) => cellStarts(side, factor, cells));
  const plane = createPlane({ width: columns.length - 1, height: rows.length - 1 });
  const { width, height, values } = plane;
  const [red, green, blue] = weights.map((weight) => weight / whiteOf(raster));
  withArena((arena) => {
    const sumRows = rowSummer(arena, samples, raster.width * channels);
    for (let row = 0; row < height; row++) {
      checkpoint();
      const sums = sumRows(rows[row], rows[row + 1]);
      for (let column = 0, at = 0; column < width; column++) {
        const end = columns[column + 1] * channels;
        let sum = 0;
        if (channels === 1) for (; at < end; at++) sum += sums[at];
        else for (; at < end; at += 3) sum += red * sums[at] + green * sums[at + 1] + blue * sums[at + 2];
        const area = (rows[row + 1] - rows[row]) * (columns[column + 1] - columns[column]);
        values[row * width + column] = ((channels === 1 ? red + green + blue : 1) * sum) / area;
      }
    }
  });
  return plane;
}

/** Reads weighted sums of the channels, with white at 1. Transparent pixels and non-finite values count as black. */
export function readRow(raster: Raster, weights: ChannelWeights, y: number, row: Float32Array | Float64Array): void {
  const { samples, channels, width } = raster;
  const white = whiteOf(raster);
  const [red, green, blue] = weights.map((weight) => weight / white);
  const step = Number(colourChannels(raster) === 3);
  const alpha = hasAlpha(raster) ? channels - 1 : 0;
  for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
    const value = red * samples[at] + green * samples[at + step] + blue * samples[at + 2 * step];
    const shown = alpha > 0 ? (value * samples[at + alpha]) / white : value;
    row[x] = Number.isFinite(shown) ? shown : 0;
  }
}
