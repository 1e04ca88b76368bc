import { isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, hasAlpha, whiteOf, type Raster } from '../../image/raster';
import { combine, createPlane, momentsOf, type Plane } from '../../numeric/plane';
import { jointedness } from './structure';

/** Weights of red, green and blue. */
export type Recipe = readonly [number, number, number];

/** What tells best how high each pixel of a texture is. */
export interface Heights {
  raster: Raster;
  recipe: Recipe;
  /** It is a true height map, and not a guess from the colours. */
  isMap: boolean;
  /** See `jointedness`. */
  joints: number;
  /** A reduced copy to take measures from. */
  small: Plane;
}

export const BRIGHTNESS: Recipe = [0.299, 0.587, 0.114];
const HUES: Recipe[] = [
  [0.6, -0.6, 0],
  [0.3, 0.3, -0.6],
];

/** Brightness is overruled only by something that shows joints this clearly, and by so much more. */
const CLEAR_JOINTS = 2.3;
const CLEARER_BY = 1;
/** A hue that varies less than this against brightness is noise. */
const FAINTEST_HUE = 0.3;

export const opposite = ([red, green, blue]: Recipe): Recipe => [-red, -green, -blue];

/** The height map if there is one, and otherwise brightness, unless the joints are pale or differ only in hue. */
export function heightsOf(texture: Picture, shrink: number, checkpoint: () => void): Heights {
  const read = (raster: Raster, recipe: Recipe, isMap = false): Heights => {
    const small = readPlane(raster, recipe, shrink, checkpoint);
    return { raster, recipe, isMap, small, joints: jointedness(small, checkpoint) };
  };
  const turned = (heights: Heights): Heights => ({
    ...heights,
    recipe: opposite(heights.recipe),
    small: combine(heights.small, -1, heights.small, 0),
    joints: -heights.joints,
  });
  const maps = Object.entries<Raster>({ ...texture.maps, [texture.role ?? 'color']: texture });
  const height = maps.find(([role]) => role === 'height')?.[1];
  if (height) {
    const heights = read(height, BRIGHTNESS, true);
    const normals = maps.find(([role]) => isNormalMap(role))?.[1];
    const isDepth = normals
      ? agreement(heights.small, readPlane(normals, [1, 0, 0], shrink, checkpoint)) < -0.2
      : heights.joints < -CLEAR_JOINTS && read(texture, BRIGHTNESS).joints > CLEARER_BY;
    return isDepth ? turned(heights) : heights;
  }
  const brightness = read(texture, BRIGHTNESS);
  if (brightness.joints >= CLEAR_JOINTS) return brightness;
  const faintest = FAINTEST_HUE * momentsOf(brightness.small).deviation;
  const hues = (colourChannels(texture) === 3 ? HUES : [])
    .map((recipe) => read(texture, recipe))
    .filter(({ small }) => momentsOf(small).deviation > faintest);
  const [clearest] = [brightness, ...hues].sort((a, b) => Math.abs(b.joints) - Math.abs(a.joints));
  if (Math.abs(clearest.joints) < Math.max(CLEAR_JOINTS, brightness.joints + CLEARER_BY)) return brightness;
  return clearest.joints < 0 ? turned(clearest) : clearest;
}

/** From -1 to 1, how well normals lean the way the heights fall. Only red is asked, as green has two conventions. */
function agreement({ values, width }: Plane, red: Plane): number {
  const { mean, deviation } = momentsOf(red);
  let [product, squares] = [0, 0];
  for (let row = 0; row < values.length; row += width) {
    for (let i = row + 1; i < row + width - 1; i++) {
      const fall = values[i - 1] - values[i + 1];
      product += fall * (red.values[i] - mean);
      squares += fall * fall;
    }
  }
  return product / (Math.sqrt(squares * values.length) * deviation || 1);
}

/** Means of `shrink` by `shrink` pixels. */
export function readPlane(raster: Raster, recipe: Recipe, shrink: number, checkpoint: () => void): Plane {
  const { width, height } = raster;
  const plane = createPlane({ width: Math.ceil(width / shrink), height: Math.ceil(height / shrink) });
  const values = new Float64Array(width);
  for (let y = 0; y < height; y++) {
    checkpoint();
    readRow(raster, recipe, y, values);
    const row = Math.floor(y / shrink);
    const rows = Math.min(shrink, height - row * shrink);
    for (let column = 0, at = 0; column < plane.width; column++) {
      const columns = Math.min(shrink, width - column * shrink);
      let sum = 0;
      for (let x = 0; x < columns; x++) sum += values[at++];
      plane.values[row * plane.width + column] += sum / (rows * columns);
    }
  }
  return plane;
}

/** With white at 1. What is transparent, or no number, counts as black. */
export function readRow(raster: Raster, recipe: Recipe, y: number, row: Float32Array | Float64Array): void {
  const { samples, channels, width } = raster;
  const white = whiteOf(raster);
  const [red, green, blue] = recipe.map((weight) => weight / white);
  const [step, alpha] = [Number(colourChannels(raster) === 3), hasAlpha(raster) ? channels - 1 : 0];
  for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
    const value = red * samples[at] + green * samples[at + step] + blue * samples[at + 2 * step];
    const shown = alpha > 0 ? (value * samples[at + alpha]) / white : value;
    row[x] = Number.isFinite(shown) ? shown : 0;
  }
}
