import { hash } from '../numeric/random';
import { createRaster, type Raster } from './raster';
import { IN_PLACE, Orientation, type SourceMap } from './source-map';
import { fieldsIn, labelAt, type WarpField } from './warp';

/** One colour for each input of a mix, which colour-blind people can tell apart too (after Okabe and Ito). */
export const INPUT_COLOURS = [0xe69f00, 0x56b4e9, 0x009e73, 0xf0e442, 0x0072b2, 0xd55e00, 0xcc79a7, 0xffffff];

const PATCH_ALPHA = 170;
const SOURCE_ALPHA = 80;

/** Makes `overlay`, which is 8-bit RGBA, tint each pixel by the input that it comes from. */
export function tintInputs(inputs: SourceMap['input'], overlay: Raster): Raster {
  const tints = [INPUT_COLOURS[0], ...INPUT_COLOURS].flatMap((rgb) => [rgb >> 16, rgb >> 8, rgb, PATCH_ALPHA]);
  const palette = new Int32Array(Uint8Array.from(tints).buffer);
  const pixels = new Int32Array(overlay.samples.buffer);
  for (let i = 0; i < inputs.length; i++) pixels[i] = palette[inputs[i]];
  return overlay;
}

/**
 * A transparent overlay with a tint for each copied patch.
 * Where a patch comes from the picture itself, that place gets the same tint, fainter.
 */
export function tintPatches(map: SourceMap, sourceWidths: readonly number[]): Raster {
  const overlay = createRaster(map, { channels: 4, depth: 8 });
  const copiesItself = sourceWidths[0] === map.width && map.input.includes(IN_PLACE);
  for (const box of map.boxes) {
    const fields = fieldsIn(map, box);
    for (let y = box.y; y < box.y + box.height; y++) {
      for (let x = box.x, i = y * map.width + x; x < box.x + box.width; x++, i++) {
        const input = map.input[i];
        const position = map.position[i];
        const orientation = map.orientation?.[i] ?? 0;
        if (input === IN_PLACE) continue;
        let [u, v] = [position % sourceWidths[input - 1], Math.floor(position / sourceWidths[input - 1])];
        if (orientation & Orientation.TRANSPOSE) [u, v] = [v, u];
        const warped = warpedPatchAt(fields, map, x, y);
        // The offset from source to result is the same for all pixels of a patch, so its hash identifies the patch.
        const patch = warped
          ? hash(0, warped)
          : hash(
              input,
              orientation & Orientation.MIRROR_X ? x + u : x - u,
              orientation & Orientation.MIRROR_Y ? y + v : y - v,
            );
        tint(overlay, i, saturatedColour(patch), PATCH_ALPHA);
        if (input === 1 && copiesItself) tint(overlay, position, saturatedColour(patch), SOURCE_ALPHA);
      }
    }
  }
  return overlay;
}

/** One channel full, one empty and one anywhere between: a saturated colour of any hue. */
function saturatedColour(bits: number): number {
  const full = bits % 3;
  const between = (full + 1 + ((bits >>> 8) & 1)) % 3;
  return (255 << (8 * full)) | ((bits >>> 24) << (8 * between));
}

function tint({ samples }: Raster, index: number, colour: number, alpha: number): void {
  samples[4 * index] = colour >> 16;
  samples[4 * index + 1] = colour >> 8;
  samples[4 * index + 2] = colour;
  samples[4 * index + 3] = alpha;
}

function warpedPatchAt(fields: WarpField[], map: SourceMap, x: number, y: number): number {
  for (const field of fields) {
    const label = labelAt(field, map, x, y);
    if (label) return field.patches[label];
  }
  return 0;
}
