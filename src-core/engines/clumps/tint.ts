import { holdsColour } from '../../image/materials';
import { changeAllMaps, type Picture } from '../../image/picture';
import { colourChannels, copyRaster, whiteOf, type Raster } from '../../image/raster';
import { BRIGHTNESS } from '../relief';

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

export function tinted(picture: Picture, tint: Tint, checkpoint: () => void): Picture {
  const unchanged = { hue: 0, saturation: 1, brightness: 1, lift: 0 };
  return changeAllMaps(picture, (raster, role) => {
    const isColour = holdsColour(role) && role !== 'emissive';
    const own = { ...(isColour ? tint : unchanged), lift: role === 'height' ? tint.lift : 0 };
    return isNeutral(own) ? raster : transformed(raster, own, checkpoint);
  });
}

/** A rotation about the grey axis and a scaling away from it, both of which keep luma. */
function matrixOf({ hue, saturation, brightness }: Tint): number[] {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((hue * Math.PI) / 180));
  const turn = [cos, -sin / Math.sqrt(3), sin / Math.sqrt(3)];
  const turned = (row: number, column: number) => turn[(column - row + 3) % 3] + (1 - cos) / 3;
  return [0, 1, 2].flatMap((row) =>
    BRIGHTNESS.map((luma, column) => {
      const turnedLuma = BRIGHTNESS.reduce((sum, weight, c) => sum + weight * turned(c, column), 0);
      return brightness * (luma + saturation * (turned(row, column) - turnedLuma));
    }),
  );
}

function transformed(raster: Raster, tint: Tint, checkpoint: () => void): Raster {
  const result = copyRaster(raster);
  const { samples, channels, width, depth } = raster;
  const colours = colourChannels(raster);
  const step = Number(colours === 3);
  const matrix = matrixOf(tint);
  const white = whiteOf(raster);
  const [high, rounding] = depth === 32 ? [Infinity, 0] : [white, 0.5];
  for (let row = 0; row < samples.length; row += width * channels) {
    checkpoint();
    for (let c = 0; c < colours; c++) {
      const [red, green, blue] = matrix.slice(3 * c);
      for (let at = row; at < row + width * channels; at += channels) {
        const value = red * samples[at] + green * samples[at + step] + blue * samples[at + 2 * step];
        result.samples[at + c] = Math.min(high, Math.max(0, value + white * tint.lift)) + rounding;
      }
    }
  }
  return result;
}
