import { buildProfile, rgbToXyzMatrix, type Primaries } from '../colour/build';
import type { InputFile } from './reader';

/** By their numbers in ITU-T H.273. */
const WIDE_GAMUTS: Record<number, [title: string, Primaries] | undefined> = {
  9: ['Rec. 2020', [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329]],
  12: ['Display P3', [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329]],
};
/** The transfer characteristics PQ and HLG. */
const HDR_CURVES = [16, 18];

/** HEIC and AVIF files without an ICC profile name their colours by number, in an `nclx` box ahead of the pixels. */
export function profileFromNclx({ bytes, notify }: InputFile): Uint8Array | undefined {
  const at = bytes.indexOf('colrnclx');
  if (at < 0) return undefined;
  if (HDR_CURVES.includes(bytes.readUInt16BE(at + 10))) {
    notify('is HDR (PQ or HLG) and will look flat. For true colours, export it as SDR or as EXR.');
  }
  const gamut = WIDE_GAMUTS[bytes.readUInt16BE(at + 8)];
  return gamut && buildProfile(gamut[0], rgbToXyzMatrix(gamut[1]), 'srgb');
}
