import { holdsColour } from '../../image/materials';
import { changeAllMaps, type Picture } from '../../image/picture';
import { colourChannels, copyRaster, whiteOf, type Raster } from '../../image/raster';
import { BRIGHTNESS } from '../relief';
import { MATRIX_BITS } from './layout';

export interface Tint {
  /** In degrees, from red towards green. */
  hue: number;
  saturation: number;
  brightness: number;
  /** Added to the height map, whose white is 1. */
  lift: number;
}

export const isNeutral = ({ hue, saturation, brightness, lift }: Tint) =>
  hue === 0 && saturation === 1 && brightness === 1 && lift === 0;

/** An affine change of colours: three rows of red, green, blue and a constant, with white at 1. */
export type ColourMatrix = number[][];

/** `aboutGrey` is for a picture of differences from middle grey, which stays as it is. */
export function tinted(picture: Picture, tint: Tint, checkpoint: () => void, aboutGrey = false): Picture {
  return changeAllMaps(picture, (raster, role) => {
    const matrix = tintMatrix(tint, role, aboutGrey);
    return matrix ? transformed(raster, matrix, checkpoint) : raster;
  });
}

/** What a tint does to a map, if anything. */
export function tintMatrix(tint: Tint, role: string | undefined, aboutGrey: boolean): ColourMatrix | undefined {
  const isColour = holdsColour(role) && role !== 'emissive';
  const own = {
    ...(isColour ? tint : { hue: 0, saturation: 1, brightness: 1 }),
    lift: role === 'height' ? tint.lift : 0,
  };
  if (isNeutral(own)) return undefined;
  return aboutGrey ? keepingGrey(matrixOf(own)) : matrixOf(own).map((row) => [...row, own.lift]);
}

/** A linear change, made about middle grey instead of black. */
export function keepingGrey(rows: number[][]): ColourMatrix {
  return rows.map(([red, green, blue]) => [red, green, blue, (1 - red - green - blue) / 2]);
}

/** For 8-bit pixels, in whole numbers, so that the window's WebAssembly gets the same samples. It includes the rounding. */
export function inFixedPoint(matrix: ColourMatrix): ColourMatrix {
  return matrix.map((row) => row.map((entry, c) => Math.round((c < 3 ? entry : 255 * entry + 0.5) * 2 ** MATRIX_BITS)));
}

/** A rotation about the grey axis and a scaling away from it, both of which keep luma. */
function matrixOf({ hue, saturation, brightness }: Tint): number[][] {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((hue * Math.PI) / 180));
  const turn = [cos, -sin / Math.sqrt(3), sin / Math.sqrt(3)];
  const turned = (row: number, column: number) => turn[(column - row + 3) % 3] + (1 - cos) / 3;
  return [0, 1, 2].map((row) =>
    BRIGHTNESS.map((luma, column) => {
      const turnedLuma = BRIGHTNESS.reduce((sum, weight, c) => sum + weight * turned(c, column), 0);
      return brightness * (luma + saturation * (turned(row, column) - turnedLuma));
    }),
  );
}

function transformed(raster: Raster, matrix: ColourMatrix, checkpoint: () => void): Raster {
  const result = copyRaster(raster);
  const { samples, channels, width, depth } = raster;
  const colours = colourChannels(raster);
  const step = Number(colours === 3);
  const white = whiteOf(raster);
  const [high, rounding] = depth === 32 ? [Infinity, 0] : [white, depth === 8 ? 0 : 0.5];
  const rows =
    depth === 8
      ? inFixedPoint(matrix).map((row) => row.map((entry) => entry / 2 ** MATRIX_BITS))
      : matrix.map((row) => row.with(3, white * row[3]));
  for (let row = 0; row < samples.length; row += width * channels) {
    checkpoint();
    for (let c = 0; c < colours; c++) {
      const [red, green, blue, constant] = rows[c];
      for (let at = row; at < row + width * channels; at += channels) {
        const value = red * samples[at] + green * samples[at + step] + blue * samples[at + 2 * step];
        result.samples[at + c] = Math.min(high, Math.max(0, value + constant)) + rounding;
      }
    }
  }
  return result;
}
